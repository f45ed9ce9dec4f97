/** The parts of the piston that the controller needs. Not offered to users. */
@NullMarked
package org.flowverifier.controller.piston.internal;

import org.jspecify.annotations.NullMarked;
