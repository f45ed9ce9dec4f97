/** The parts of the piston estimator that other modules share. They are not a public interface, and may change in any release. */
@NullMarked
package org.flowverifier.metrology.piston.internal;

import org.jspecify.annotations.NullMarked;
