/** Writes the verifier's own recordings, and reads both those and third-party logs. */
@NullMarked
package org.flowverifier.controller.logs;

import org.jspecify.annotations.NullMarked;
