/** The parts that plots are drawn from, and the charts of errors against their tolerance. */
@NullMarked
package org.flowverifier.controller.plot.internal;

import org.jspecify.annotations.NullMarked;
