/** Plots, as SVG. */
@NullMarked
package org.flowverifier.controller.plot;

import org.jspecify.annotations.NullMarked;
