package org.dcbilevel.bilevel.internal.text;

/** Something wrong at one place of a text. It ends the statement, and the reader goes on with the next. */
final class TextFault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The number of characters before the place. */
    final int offset;

    TextFault(int offset, String cause) {
        super(cause, null, false, false);
        this.offset = offset;
    }
}
