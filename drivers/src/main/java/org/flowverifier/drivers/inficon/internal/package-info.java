/** The driver of an INFICON capacitance diaphragm gauge (CDG) on a serial port. It is not offered to users. */
@NullMarked
package org.flowverifier.drivers.inficon.internal;

import org.jspecify.annotations.NullMarked;
