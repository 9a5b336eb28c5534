package org.dcbilevel.telecom.topology;

import java.util.Optional;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.telecom.Node;

/** A node as its file gives it. It is {@code planar} if its coordinates are known not to be degrees. */
record Site(String id, String label, Optional<Node.Position> position, boolean planar, boolean through) {
    /** Returns a node of a graph file, going by the usual names of attributes. */
    static Site of(String id, Attributes attributes) {
        Optional<Node.Position> degrees =
                position(attributes.get("longitude", "lon", "lng", "long"), attributes.get("latitude", "lat"));
        Optional<Node.Position> position = degrees.or(() -> position(attributes.get("x"), attributes.get("y")));
        return new Site(
                id,
                attributes.get("label", "name").orElse(id),
                position,
                degrees.isEmpty() && position.isPresent(),
                true);
    }

    static Optional<Node.Position> position(Optional<String> x, Optional<String> y) {
        // igraph writes NaN for a missing number.
        if (x.isEmpty()
                || y.isEmpty()
                || x.get().equalsIgnoreCase("nan")
                || y.get().equalsIgnoreCase("nan")) {
            return Optional.empty();
        }
        return Optional.of(new Node.Position(Numbers.require("x", x.get()), Numbers.require("y", y.get())));
    }

    Site at(Optional<Node.Position> place) {
        return new Site(id, label, place, planar, through);
    }
}
