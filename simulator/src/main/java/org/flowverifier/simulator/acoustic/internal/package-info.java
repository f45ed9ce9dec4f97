/** The settings of the simulated tank that only the controller's wiring uses. */
@NullMarked
package org.flowverifier.simulator.acoustic.internal;

import org.jspecify.annotations.NullMarked;
