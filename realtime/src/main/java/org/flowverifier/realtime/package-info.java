/**
 * Real-time building blocks that do not depend on the measurement: a periodic loop, a ring buffer for its samples, and
 * a PID controller.
 */
@NullMarked
package org.flowverifier.realtime;

import org.jspecify.annotations.NullMarked;
