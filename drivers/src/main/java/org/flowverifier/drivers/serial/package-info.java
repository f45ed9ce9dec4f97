/** Serial ports, and the instruments on them that answer commands. */
@NullMarked
package org.flowverifier.drivers.serial;

import org.jspecify.annotations.NullMarked;
