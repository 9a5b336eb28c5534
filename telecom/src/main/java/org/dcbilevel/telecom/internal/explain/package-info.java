/** Where the demands would go if a tariff rose. */
@NullMarked
package org.dcbilevel.telecom.internal.explain;

import org.jspecify.annotations.NullMarked;
