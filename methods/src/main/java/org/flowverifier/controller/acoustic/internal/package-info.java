/** The parts of the acoustic method that the controller needs. Not offered to users. */
@NullMarked
package org.flowverifier.controller.acoustic.internal;

import org.jspecify.annotations.NullMarked;
