package org.flowverifier.metrology.acoustic.internal;

import java.util.List;
import org.flowverifier.metrology.series.Columns;

/**
 * The readings of a flow that has the tank at rest before and after it. While the run goes on, the later parts are empty.
 *
 * @param pressuresPa time and pressure, throughout the run and whether or not a mode was held
 * @param openedS when the outlet was ordered to open, or any time shortly before the flow began
 * @param shutS the same for the flow's end
 * @param gaugeResponseS the gauge's time constant
 */
public record SettledRun(
        List<ModeRun> modes, Columns pressuresPa, double openedS, double shutS, double gaugeResponseS) {}
