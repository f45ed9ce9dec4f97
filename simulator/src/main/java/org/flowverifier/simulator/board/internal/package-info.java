/** How the emulator of a digital gauge is fitted to the simulated board. It is not offered to users. */
@NullMarked
package org.flowverifier.simulator.board.internal;

import org.jspecify.annotations.NullMarked;
