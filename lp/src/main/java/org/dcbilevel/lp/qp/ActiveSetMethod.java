package org.dcbilevel.lp.qp;

import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LpStatus;

/** The iterations of an {@link ActiveSetSolver}, on dense or on sparse factors. */
interface ActiveSetMethod {
    /** Makes one attempt from the current working set, or else from new factors. It ends with the certificate's check. */
    LpStatus run(boolean afresh, Budget budget);

    /** Is told that a row was added. */
    void rowAdded();

    /** Is told that a constraint is about to be removed. */
    void forget(int index);

    /** After UNBOUNDED, returns a copy of the ray. */
    double[] direction();

    /** Returns the iterations of all attempts so far. */
    long iterations();
}
