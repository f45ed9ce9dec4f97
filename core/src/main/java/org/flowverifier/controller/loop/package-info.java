/** The acquisition loop: read, sequence, interlocks, write, publish. The same for every method. */
@NullMarked
package org.flowverifier.controller.loop;

import org.jspecify.annotations.NullMarked;
