/**
 * A small fourth method, added from outside the product: pressure decay. The flow empties a tank of ideal gas at a
 * constant temperature. CONTRIBUTING.md gives it as the example to follow.
 */
@NullMarked
package org.example.decay;

import org.jspecify.annotations.NullMarked;
