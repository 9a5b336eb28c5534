/** Turns topologies in GraphML, GML, SNDlib and TNTP files into tariff networks. */
@NullMarked
package org.dcbilevel.telecom.topology;

import org.jspecify.annotations.NullMarked;
