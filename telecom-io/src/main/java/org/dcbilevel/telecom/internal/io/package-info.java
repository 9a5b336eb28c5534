/** Text and tables, for the readers and writers. */
@NullMarked
package org.dcbilevel.telecom.internal.io;

import org.jspecify.annotations.NullMarked;
