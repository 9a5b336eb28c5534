package org.dcbilevel.bilevel;

/** Which of the followers' best responses the leader gets, where there are several. */
public enum ModelTies {
    /** The one that is best for the leader. */
    OPTIMISTIC,
    /** The one that is worst for the leader. */
    PESSIMISTIC
}
