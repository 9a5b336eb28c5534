package org.dcbilevel.telecom.topology;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A rule that says which links of a topology are the leader's. */
public sealed interface LeaderLinks {
    /**
     * A seeded share of the pairs of linked nodes. Those that leave a way round are taken first.
     *
     * @param share from 0 to 1
     */
    record Share(double share) implements LeaderLinks {
        /** Refuses a share outside its range. */
        public Share {
            if (!(share >= 0 && share <= 1)) {
                throw new IllegalArgumentException("the leader's share must be from 0 to 1: " + share);
            }
        }
    }

    /**
     * The links with an attribute. Case does not matter.
     *
     * @param name the attribute
     * @param value the value that it must have, or nothing for any that is not missing, no, false or 0
     */
    record Attribute(String name, Optional<String> value) implements LeaderLinks {}

    /**
     * The links in a list.
     *
     * @param links each a link's id, or FROM:TO for all links that lead from one node to another, or several of
     *     these between commas
     */
    record Listed(List<String> links) implements LeaderLinks {
        /** Copies the list. */
        public Listed {
            links = List.copyOf(links);
        }
    }

    /**
     * The links in a spreadsheet.
     *
     * @param file a CSV file with the columns from and to
     */
    record InFile(Path file) implements LeaderLinks {}
}
