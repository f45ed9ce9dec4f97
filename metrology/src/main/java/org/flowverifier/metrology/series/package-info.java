/** Time series for any method: storing readings, finding ramps in them, and checking that a ramp is steady. */
@NullMarked
package org.flowverifier.metrology.series;

import org.jspecify.annotations.NullMarked;
