package org.flowverifier.metrology.acoustic.internal;

import org.flowverifier.metrology.acoustic.BlowDown;
import org.flowverifier.metrology.acoustic.Mode;

/** One mode's readings of a blow-down. Its logs lack the rows in which the mode was not held. */
public record ModeRun(Mode mode, BlowDown run) {}
