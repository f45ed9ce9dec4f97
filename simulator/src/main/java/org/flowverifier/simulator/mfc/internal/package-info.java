/** Variants of the emulated MFCs. It is no public interface. */
@NullMarked
package org.flowverifier.simulator.mfc.internal;

import org.jspecify.annotations.NullMarked;
