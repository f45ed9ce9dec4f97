/** An INFICON capacitance diaphragm gauge (CDG) on a serial port. */
@NullMarked
package org.flowverifier.controller.gauges.internal.inficon;

import org.jspecify.annotations.NullMarked;
