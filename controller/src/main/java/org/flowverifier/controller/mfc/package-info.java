/** The calibration of an MFC over its range, and the ways of setting its flow. */
@NullMarked
package org.flowverifier.controller.mfc;

import org.jspecify.annotations.NullMarked;
