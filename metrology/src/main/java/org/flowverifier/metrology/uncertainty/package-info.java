/** Propagation of uncertainty according to the GUM (JCGM 100), and least-squares fits. */
@NullMarked
package org.flowverifier.metrology.uncertainty;

import org.jspecify.annotations.NullMarked;
