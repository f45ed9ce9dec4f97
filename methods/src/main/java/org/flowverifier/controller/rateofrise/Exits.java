package org.flowverifier.controller.rateofrise;

import static org.flowverifier.controller.procedure.internal.State.number;
import static org.flowverifier.controller.procedure.internal.State.seconds;

import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.procedure.RiseWatch;
import org.flowverifier.controller.procedure.internal.State;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.FlowEstimator;

/**
 * The exit conditions that several tables share, each with its description. Each method is called as a state is entered.
 * Pumping and filling have classes of their own: {@link PumpDown} and {@link FillExit}.
 */
final class Exits {
    /** A working purge supply fills the vessel well within this time. */
    private static final double CHARGE_TIMEOUT_S = 300;
    /** A charge that rises this many times too slowly to meet its timeout has no supply, and fails at once. */
    private static final double CHARGE_SLOWNESS = 5;

    /** A rest needs this much for its fit, after the gauge has settled. */
    private static final double SHORTEST_REST_S = 2;
    /** By this many response times the gauge's lag has left no trace in the rest's fit. */
    private static final double REST_RESPONSE_TIMES = 20;
    /** A rest may take this many times its shortest time, even if the gas settles at once. */
    private static final double REST_SHORTEST_TIMES = 2;
    /** A margin on the time that the model gives the gas to settle. */
    private static final double REST_SETTLING_TIMES = 1.5;
    /** Bounds a rest in a large chamber, whose modelled settling time is far longer than the real one. */
    private static final double LONGEST_REST_S = 900;

    /** A leak of this share of the flow cannot be told from an open inlet. */
    private static final double GROSS_LEAK_SHARE = 0.5;

    static final String NEAR_CEILING = "the pressure nears the ceiling";
    static final String NO_PURGE = "no-purge";
    static final String GROSS_LEAK = "gross-leak";
    static final String CHARGED = "the pressure nears the charge pressure";
    static final String CHARGE_TIMEOUT = seconds(CHARGE_TIMEOUT_S) + ", checked with each new slope";
    static final String HALFWAY_TO_LIMIT = "the pressure is halfway to the limit or nears the ceiling";
    static final String AT_REST = "the estimator finds the gas at rest, or " + NEAR_CEILING;
    static final String REST_DEADLINE = number(REST_SHORTEST_TIMES) + " shortest rests plus "
            + number(REST_SETTLING_TIMES) + " settling times, at most " + seconds(LONGEST_REST_S);

    private Exits() {}

    /** For a state that only waits: it ends early if the shut vessel keeps filling. */
    static State.Exit nearCeiling(SequenceContext run, Sample entry) {
        return (sample, elapsedS) -> run.pressure.isNearCeiling();
    }

    /** Purge gas is let in. The slope and the timeout are judged once in each window. */
    static State.Exit charged(SequenceContext run, Sample entry) {
        RiseWatch trend = run.pressure.trend;
        double chargePa = run.chargePa();
        trend.restart();
        return (sample, elapsedS) -> {
            if (trend.windowS() >= run.pressure.shortestWindowS()) {
                if (trend.slopePaPerS() < chargePa / CHARGE_TIMEOUT_S / CHARGE_SLOWNESS
                        || elapsedS > CHARGE_TIMEOUT_S) {
                    throw new FaultException(
                            NO_PURGE,
                            "With the purge valve open the pressure does not rise as it should. Inspect the purge gas's supply, that valve and the gauge.");
                }
                trend.restart();
            }
            return run.pressure.isNear(chargePa);
        };
    }

    /** Ends a leak check while a large leak still leaves room for the fill. */
    static State.Exit halfwayToLimit(SequenceContext run, Sample entry, double limitPa) {
        run.pressure.trend.restart();
        return (sample, elapsedS) ->
                run.pressure.isNearCeiling() || sample.pressurePa() > (entry.pressurePa() + limitPa) / 2;
    }

    /** Raises a fault if the slope over the leak check that has just ended is comparable to that of the flow. */
    static void refuseGrossLeak(SequenceContext run, double flowPaPerS) {
        RiseWatch trend = run.pressure.trend;
        if (trend.slopePaPerS()
                > GROSS_LEAK_SHARE * flowPaPerS + PressureMonitor.SIGNIFICANT_ERRORS * trend.slopeErrorPaPerS()) {
            throw new FaultException(
                    GROSS_LEAK,
                    "With every valve to the vessel shut, its pressure rises at " + Words.digits(trend.slopePaPerS(), 3)
                            + " Pa/s. Shut off the gas. Inspect the inlet valve, which may be stuck open, and the fittings.");
        }
    }

    /** The estimator has enough readings of this state, which has lasted its shortest time. */
    static State.Exit enoughReadings(SequenceContext run, Sample entry, double shortestS) {
        return (sample, elapsedS) -> elapsedS >= shortestS && run.link.enough.mayEnd(entry.timeS(), sample.timeS());
    }

    static State.Exit atRest(SequenceContext run, Sample entry, double shortestS) {
        return either(nearCeiling(run, entry), enoughReadings(run, entry, earliestRestS(run, shortestS)));
    }

    static double restDeadlineS(SequenceContext run, Sample entry, FlowEstimator estimator, double shortestS) {
        double settlingS = estimator
                .heating(estimator.gas().at(entry.pressurePa(), entry.wallK()), 0)
                .restSettlingTimeS();
        return Math.min(
                LONGEST_REST_S, REST_SHORTEST_TIMES * earliestRestS(run, shortestS) + REST_SETTLING_TIMES * settlingS);
    }

    static State.Exit either(State.Exit first, State.Exit second) {
        return (sample, elapsedS) -> first.isMet(sample, elapsedS) || second.isMet(sample, elapsedS);
    }

    private static double earliestRestS(SequenceContext run, double shortestS) {
        return Math.max(shortestS, SHORTEST_REST_S + REST_RESPONSE_TIMES * run.pressure.responseS);
    }
}
