package org.dcbilevel.core.internal;

import java.util.stream.IntStream;

/** A partition of the numbers from 0 into sets that can be joined: union-find with path halving. */
public final class DisjointSets {
    private final int[] parents;

    /** Starts with each number alone. */
    public DisjointSets(int size) {
        parents = IntStream.range(0, size).toArray();
    }

    /** Returns the smallest member of a number's set. */
    public int find(int member) {
        int root = member;
        while (parents[root] != root) {
            parents[root] = parents[parents[root]];
            root = parents[root];
        }
        return root;
    }

    /** Joins the sets of two numbers, and returns whether they were apart. */
    public boolean join(int one, int other) {
        int first = find(one);
        int second = find(other);
        parents[Math.max(first, second)] = Math.min(first, second);
        return first != second;
    }
}
