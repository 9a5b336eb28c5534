package org.dcbilevel.telecom.internal.formulation;

import org.dcbilevel.lp.branch.Slack;

/**
 * One complementarity condition of the follower.
 *
 * @param name a name that no other condition has
 * @param primal a slack of the flows
 * @param primalLimit the most that it can be
 * @param dual its multiplier, which must be zero unless the slack is
 * @param dualLimit a value that some optimal multiplier does not exceed, or infinity if none is known
 */
record Complementarity(String name, Slack primal, double primalLimit, Slack dual, double dualLimit) {}
