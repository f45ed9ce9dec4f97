/** Rate of rise in a tube or a chamber: its state tables, and the analysis of its runs and of logs. */
@NullMarked
package org.flowverifier.controller.rateofrise;

import org.jspecify.annotations.NullMarked;
