/** Flow from the rate at which gas accumulates in a slender tube or a compact chamber. */
@NullMarked
package org.flowverifier.metrology.rateofrise;

import org.jspecify.annotations.NullMarked;
