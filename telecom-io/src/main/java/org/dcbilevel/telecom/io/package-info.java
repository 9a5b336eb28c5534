/** Networks, tariffs and results as JSON and as spreadsheets. A bad file raises an {@code InputException}. */
@NullMarked
package org.dcbilevel.telecom.io;

import org.jspecify.annotations.NullMarked;
