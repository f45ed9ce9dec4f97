/**
 * Keeps a resonance oscillating by positive feedback, timed by the audio clock. Nothing here allocates memory while it
 * runs.
 */
@NullMarked
package org.flowverifier.realtime.feedback;

import org.jspecify.annotations.NullMarked;
