/** Gauges with a voltage output, on the board's ADS1263 converter. */
@NullMarked
package org.flowverifier.controller.gauges.internal.analog;

import org.jspecify.annotations.NullMarked;
