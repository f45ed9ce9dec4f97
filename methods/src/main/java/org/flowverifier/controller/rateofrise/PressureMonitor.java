package org.flowverifier.controller.rateofrise;

import org.flowverifier.controller.procedure.RiseWatch;

/** The running view of the pressure that the exit conditions share. It lives on the control loop's thread. */
final class PressureMonitor {
    /** A slope of this many standard errors is not noise. */
    static final double SIGNIFICANT_ERRORS = 5;
    /** The time to notice a limit and shut a valve, apart from the gauge's own lag. */
    static final double VALVE_REACTION_S = 0.15;

    /** A window of this length holds enough readings to tell a slope from noise. */
    private static final double SHORTEST_WINDOW_S = 1;
    /** After this many response times a gauge shows most of a change. */
    private static final double LAG_RESPONSE_TIMES = 2;
    /** A share of the maximum pressure: above where a fill ends, and below where the interlock trips. */
    private static final double CEILING_SHARE = 0.98;

    /** An exit condition that needs the slope restarts its window when the state is entered. */
    final RiseWatch trend = new RiseWatch();

    final double responseS;
    /** If a shut vessel keeps filling, each state ends at this pressure, so that the run moves on to pumping. */
    final double ceilingPa;

    PressureMonitor(RunSetup setup) {
        responseS = setup.config.gauge().responseS();
        ceilingPa = CEILING_SHARE * FillPlan.maxPressurePa(setup.config);
    }

    /** The shortest window over which a slope is judged. */
    double shortestWindowS() {
        return SHORTEST_WINDOW_S + LAG_RESPONSE_TIMES * responseS;
    }

    /** How far ahead the pressure is predicted, so that a valve shuts before a limit is passed. */
    double lookAheadS() {
        return VALVE_REACTION_S + LAG_RESPONSE_TIMES * responseS;
    }

    boolean isNear(double limitPa) {
        return trend.predictedPa(lookAheadS()) >= limitPa;
    }

    boolean isNearCeiling() {
        return isNear(ceilingPa);
    }

    boolean isRising() {
        return trend.windowS() > 0 && trend.slopePaPerS() > SIGNIFICANT_ERRORS * trend.slopeErrorPaPerS();
    }
}
