/** What serial drivers share with the rest of the product. It is no public interface. */
@NullMarked
package org.flowverifier.drivers.serial.internal;

import org.jspecify.annotations.NullMarked;
