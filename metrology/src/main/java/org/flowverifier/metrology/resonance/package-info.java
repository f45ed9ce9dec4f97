/** Finds and fits a resonance in the output of a lock-in amplifier. It does not depend on gas properties. */
@NullMarked
package org.flowverifier.metrology.resonance;

import org.jspecify.annotations.NullMarked;
