/** Readings as CSV: the box's own recordings, and other people's logs. */
@NullMarked
package org.flowverifier.controller.logs;

import org.jspecify.annotations.NullMarked;
