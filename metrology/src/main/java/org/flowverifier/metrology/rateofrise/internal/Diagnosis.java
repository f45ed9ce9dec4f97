package org.flowverifier.metrology.rateofrise.internal;

import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.uncertainty.Series;

/** Diagnoses the likely cause of a pressure rise that is not a steady flow, from its shape. */
public final class Diagnosis {
    private static final String NO_RISE = "There is no steady rise: ";
    /** Below this pressure only ionisation and thermal gauges read well, and neither is linear. */
    private static final double HIGH_VACUUM_PA = 10;
    /** Above this pressure, outgassing is too small to matter. */
    private static final double OUTGASSING_BELOW_PA = 2000;
    /**
     * A leak from the room is constant only while it is choked or the vessel is nearly empty. Above this pressure it
     * may slow down.
     */
    private static final double SLACKENING_ABOVE_PA = 20_000;

    private static final int PARTS = 4;

    private Diagnosis() {}

    /** Explains why no fill was found in a log. */
    public static String ofNoFill(Trace log) {
        if (log.size() < 3) {
            return FlowEstimator.noRise().problems().get(0);
        }
        double[] pressuresPa = log.pressuresPa();
        if (StatUtils.max(pressuresPa) == StatUtils.min(pressuresPa)) {
            return NO_RISE + "the reading stays at " + Words.digits(pressuresPa[0], 5)
                    + " Pa. The gauge is at the end of its range, frozen or too coarse, or this is the wrong column.";
        }
        return isPumpDown(log)
                ? NO_RISE + "the pressure falls from " + Words.digits(StatUtils.max(pressuresPa), 3) + " to "
                        + Words.digits(StatUtils.min(pressuresPa), 3)
                        + " Pa, as in a pump-down. A rate of rise needs the readings after the pump is valved off."
                : FlowEstimator.noRise().problems().get(0);
    }

    /** Whether the log ends below half of its initial pressure, after a fall that is well above the noise. */
    public static boolean isPumpDown(Trace log) {
        if (log.size() < 3) {
            return false;
        }
        Trace points = log.condensed(1024);
        double fallPa = points.pressurePa(0) - points.pressurePa(points.size() - 1);
        return fallPa > Math.abs(points.pressurePa(0)) / 2
                && fallPa > 10 * Series.noise(points.timesS(), points.pressuresPa());
    }

    /**
     * Describes a flaw and its likely cause. {@code heating} is the largest fraction by which a chamber's gas may be
     * warmer than its wall.
     */
    static String of(RampShape.Flaw flaw, Strictness strictness, Trace points, double[] amountsMol, double heating) {
        double percent = 100 * flaw.share();
        String what = switch (flaw.kind()) {
            case TREND -> Words.format("it changes by %+.2f %% over the span", percent);
            case STEP -> Words.format("near %.1f s it changes by %+.2f %%", flaw.atS(), percent);
            case BURST -> Words.format("near %.1f s the pressure jumps by %+.3f %% of the rise", flaw.atS(), percent);
            case SWING -> Words.format("it swings by %.2f %% rms", percent);
        };
        String cause = strictness == Strictness.LOG ? ofLog(flaw, points, amountsMol, heating) : ofRun(flaw);
        return "The flow is not steady: " + what + ". " + cause;
    }

    private static String ofRun(RampShape.Flaw flaw) {
        return switch (flaw.kind()) {
            case BURST -> "Inspect the valves, and the MFC's line for trapped gas.";
            case SWING -> "Check the MFC's tuning and its supply pressure.";
            case TREND, STEP ->
                flaw.share() > 0
                        ? "Check that the MFC has settled, its supply pressure, and the fittings."
                        : "Check that the MFC has settled, its supply pressure, that a nozzle stays choked, and the inlet and vacuum valves.";
        };
    }

    private static String ofLog(RampShape.Flaw flaw, Trace points, double[] amountsMol, double heating) {
        double[] timesS = points.timesS();
        int parts = Math.min(PARTS, timesS.length / 3);
        double[] rates = IntStream.range(0, parts)
                .mapToDouble(i -> LineFit.ordinary(Series.part(timesS, i, parts), Series.part(amountsMol, i, parts))
                        .slope()
                        .value())
                .toArray();
        double endPa = points.pressurePa(points.size() - 1);
        double fall = rates[0] - rates[parts - 1];
        double spread = StatUtils.max(rates) - StatUtils.min(rates);
        boolean slows = fall > 0.7 * spread && flaw.kind() != RampShape.Kind.BURST;
        boolean mostlyAtEnd = parts > 2 && rates[parts - 2] - rates[parts - 1] > 0.7 * fall;
        String choose = " To use only a straight part, give --from and --to.";
        String nonlinear = "an ionisation or Pirani gauge, which is not linear";
        String sudden = "The source of the gas changed, a valve moved, or the gauge changed its range." + choose;
        if (flaw.kind() == RampShape.Kind.STEP && !(slows && mostlyAtEnd) && endPa >= HIGH_VACUUM_PA) {
            return sudden;
        } else if (slows && rates[0] - rates[1] >= fall / (parts - 1) && heating > fall / rates[0] / 2) {
            return "At this flow the gas warms as it is compressed, and takes long to reach a steady temperature. Start from a lower pressure."
                    + choose;
        } else if (slows && !mostlyAtEnd && endPa < OUTGASSING_BELOW_PA) {
            return "A slope that decays is a sign of outgassing, since a leak has a constant rate. Pump or bake for longer, and repeat."
                    + (endPa < HIGH_VACUUM_PA ? " At this pressure it may also be " + nonlinear + "." : "");
        } else if (slows && mostlyAtEnd) {
            return "The rise flattens near " + Words.digits(endPa, 3)
                    + " Pa. The gauge may be at the end of its range, or the vessel near the pressure that feeds it, as with a leak from the room."
                    + choose;
        } else if (slows && endPa > SLACKENING_ABOVE_PA) {
            return "The rise slows as the vessel fills, as a leak from the room or an unchoked nozzle does when the pressure across it falls."
                    + choose;
        } else if (slows) {
            return "The rise slows down. The likely causes are outgassing that dies away, or a supply that weakens."
                    + choose;
        } else if (endPa < HIGH_VACUUM_PA && flaw.kind() != RampShape.Kind.BURST) {
            return "Neither a leak nor outgassing speeds up, so at this pressure the likely cause is " + nonlinear + "."
                    + choose;
        }
        return sudden;
    }
}
