package org.dcbilevel.lp.qp;

import org.dcbilevel.core.Budget;

/** A method that proposes solutions of one program under changing costs. It never judges them itself. */
interface QpEngine {
    /** Offers points to the check until it is satisfied, the method fails or the time runs out. */
    void solve(KktCheck check, Budget budget);
}
