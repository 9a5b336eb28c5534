package org.dcbilevel.bilevel;

/** Values for a start or an evaluation that do not fit their model. The message names the variable and the cause. */
public final class PointException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** Reports a cause. */
    public PointException(String cause) {
        super(cause);
    }
}
