package org.dcbilevel.telecom.topology;

/** What the positions of a topology's nodes are. */
public enum Coordinates {
    /** Longitudes and latitudes, between which distances are great-circle km. */
    DEGREES,
    /** Points of a plane, between which distances are straight. */
    PLANAR
}
