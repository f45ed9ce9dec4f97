/** How a gauge's driver is fitted to the board. It is not offered to users. */
@NullMarked
package org.flowverifier.drivers.internal;

import org.jspecify.annotations.NullMarked;
