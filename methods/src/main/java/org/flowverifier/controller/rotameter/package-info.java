/** Reads a rotameter's calibration readings, and saves and reads the fitted meter. */
@NullMarked
package org.flowverifier.controller.rotameter;

import org.jspecify.annotations.NullMarked;
