/** The parts of the acoustic estimator that other modules share. They are not a public interface, and may change in any release. */
@NullMarked
package org.flowverifier.metrology.acoustic.internal;

import org.jspecify.annotations.NullMarked;
