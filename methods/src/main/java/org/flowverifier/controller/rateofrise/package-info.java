/** Rate of rise in a tube: its sequence, and the analysis of its runs and of logs. */
@NullMarked
package org.flowverifier.controller.rateofrise;

import org.jspecify.annotations.NullMarked;
