/**
 * The amount of gas in a tank, from its pressure and an acoustic resonance. "The paper" is Pope, Schmidt and Gillis
 * (NIST), "Dynamic Measurement of Gas Flow using Acoustic Resonance Tracking".
 */
@NullMarked
package org.flowverifier.metrology.acoustic;

import org.jspecify.annotations.NullMarked;
