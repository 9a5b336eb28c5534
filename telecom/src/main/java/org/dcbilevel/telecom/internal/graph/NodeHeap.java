package org.dcbilevel.telecom.internal.graph;

import java.util.Arrays;

/** A binary min-heap of nodes. A node may be in it several times: callers skip entries that are out of date. */
final class NodeHeap {
    private double[] keys = new double[64];
    private int[] nodes = new int[64];
    private int size;

    void clear() {
        size = 0;
    }

    boolean isEmpty() {
        return size == 0;
    }

    double minKey() {
        return keys[0];
    }

    void push(int node, double key) {
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            nodes = Arrays.copyOf(nodes, 2 * size);
        }
        int hole = size++;
        while (hole > 0 && keys[(hole - 1) >> 1] > key) {
            int parent = (hole - 1) >> 1;
            keys[hole] = keys[parent];
            nodes[hole] = nodes[parent];
            hole = parent;
        }
        keys[hole] = key;
        nodes[hole] = node;
    }

    int pop() {
        int top = nodes[0];
        double key = keys[--size];
        int hole = 0;
        for (int child = 1; child < size; child = 2 * hole + 1) {
            // The entry at size is the one being sifted, so it is safe to compare with.
            child += keys[child + 1] < keys[child] ? 1 : 0;
            if (keys[child] >= key) {
                break;
            }
            keys[hole] = keys[child];
            nodes[hole] = nodes[child];
            hole = child;
        }
        keys[hole] = key;
        nodes[hole] = nodes[size];
        return top;
    }
}
