package org.dcbilevel.telecom.internal.model;

/** Abandons work that a result cannot do without, such as its verification, at the {@link Instance#deadline}. */
public final class DeadlineException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    DeadlineException() {}
}
