/** The flow through a simulated MFC, and the variants of the Alicat emulator. It is not a public interface. */
@NullMarked
package org.flowverifier.simulator.mfc.internal;

import org.jspecify.annotations.NullMarked;
