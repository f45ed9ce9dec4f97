/** An emulated INFICON CDG and its USB serial adapter. It is not offered to users. */
@NullMarked
package org.flowverifier.simulator.inficon.internal;

import org.jspecify.annotations.NullMarked;
