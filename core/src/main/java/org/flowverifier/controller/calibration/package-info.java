/** Constants that the box has found for itself. */
@NullMarked
package org.flowverifier.controller.calibration;

import org.jspecify.annotations.NullMarked;
