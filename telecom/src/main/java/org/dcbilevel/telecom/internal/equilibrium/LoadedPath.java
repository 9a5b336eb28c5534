package org.dcbilevel.telecom.internal.equilibrium;

/** One way for a demand's volume, with the part of it that goes that way: a path of arcs, or one link on which it stays away. */
final class LoadedPath {
    final int[] links;

    /** The sum of its links' random keys. So the difference of two keys tells in which links two paths differ. */
    final long key;

    final boolean staysAway;
    double volume;

    /** The swaps that it takes part in, and what each of them may take in a {@link JointStep}. */
    int swaps;

    double share;

    LoadedPath(int[] links, long key, boolean staysAway) {
        this.links = links;
        this.key = key;
        this.staysAway = staysAway;
    }

    LoadedPath copy() {
        LoadedPath copy = new LoadedPath(links, key, staysAway);
        copy.volume = volume;
        return copy;
    }
}
