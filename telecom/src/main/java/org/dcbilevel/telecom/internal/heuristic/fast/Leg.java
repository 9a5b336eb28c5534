package org.dcbilevel.telecom.internal.heuristic.fast;

/**
 * The cheapest way between two nodes that takes no free arc.
 *
 * @param length its length with the tariffs shaded, or infinity
 * @param paid its fixed tariffs
 */
record Leg(double length, double paid) {}
