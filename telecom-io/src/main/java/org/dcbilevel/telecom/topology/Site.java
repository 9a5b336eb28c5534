package org.dcbilevel.telecom.topology;

import java.util.Optional;
import org.dcbilevel.telecom.Node;

/** A node as its file gives it. */
record Site(String id, String label, Optional<Node.Position> position, Units units, boolean through) {
    /** What a file tells of its coordinates. Where nodes differ, the last of these counts. */
    enum Units {
        DEGREES,
        LIKELY_DEGREES,
        LIKELY_PLANAR,
        PLANAR
    }

    /** The prefix of the attributes that come from a node's picture, which count only where it has no others. */
    static final String DRAWN = "graphics.";

    /** Returns a node of a graph file, going by the usual names of attributes. */
    static Site of(String id, Attributes attributes) {
        Site site = new Site(
                id, attributes.get("label", "name", DRAWN + "text").orElse(id), Optional.empty(), Units.PLANAR, true);
        return site.orAt(
                        attributes.get("longitude", "lon", "lng", "long"),
                        attributes.get("latitude", "lat"),
                        Units.DEGREES)
                .orAt(attributes.get("x"), attributes.get("y"), Units.LIKELY_PLANAR)
                .orAt(attributes.get(DRAWN + "x"), attributes.get(DRAWN + "y"), Units.PLANAR);
    }

    static Site of(String id, boolean through) {
        return new Site(id, id, Optional.empty(), Units.PLANAR, through);
    }

    /** Returns this node at a position, unless it has one or a coordinate is missing. */
    Site orAt(Optional<String> x, Optional<String> y, Units kind) {
        if (position.isPresent() || x.isEmpty() || y.isEmpty()) {
            return this;
        }
        double right = Attributes.number("x", x.get());
        double up = Attributes.number("y", y.get());
        return Double.isFinite(right + up)
                ? new Site(id, label, Optional.of(new Node.Position(right, up)), kind, through)
                : this;
    }
}
