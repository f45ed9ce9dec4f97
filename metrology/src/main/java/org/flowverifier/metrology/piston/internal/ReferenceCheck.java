package org.flowverifier.metrology.piston.internal;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.piston.PistonLog;
import org.flowverifier.metrology.piston.Stroke;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * Checks the absolute gauge against the sealed reference volume, whose gas must keep its density through a stroke. Any apparent
 * change is applied to all the gas in the bellows, so a gauge that drifts by a few ppm can spoil a flow by a percent.
 *
 * @param change of the density that the gauge and the thermometers give, as a share, from a line fitted over the stroke
 * @param allowed the largest change that a sound rig shows
 */
public record ReferenceCheck(double change, double allowed) {
    /** The room's temperature control is assumed to cycle no faster than this. */
    private static final double SHORTEST_SWING_PERIOD_S = 300;
    /** A line fitted to a sine rises most if half of its span is this phase. */
    private static final double STEEPEST_HALF_SPAN_RAD = 2.0816;

    private static final double NOISE_SIGMAS = 4;
    private static final int MOST_POINTS = 1024;
    /** Means of this few blocks are nearly free of noise, and still follow a swing. */
    private static final int BLOCKS = 16;

    /**
     * The room warms and cools the pipes to the gauges, which the thermometers do not see.
     *
     * @param swing the amplitude of that effect, as a share. A larger swing that the stroke itself shows takes its place
     */
    public static ReferenceCheck of(Gas gas, PistonLog stroke, double swing) {
        PistonLog points = stroke.condensed(MOST_POINTS);
        double[] timesS = points.timesS();
        double[] referencesPa = points.referencesPa();
        double[] wallsK = points.wallsK();
        double[] densities = new double[timesS.length];
        Arrays.setAll(densities, i -> gas.at(referencesPa[i], wallsK[i]).densityMolPerM3());
        double meanDensity = StatUtils.mean(densities);
        double[] shares =
                Arrays.stream(densities).map(any -> any / meanDensity - 1).toArray();
        Estimate change = LineFit.ordinary(timesS, shares).slope().times(points.durationS());

        LineFit blocks = LineFit.ordinary(Series.blockMeans(timesS, BLOCKS), Series.blockMeans(shares, BLOCKS));
        double seenSwing = blocks.height().standardUncertainty() * Math.sqrt(2.0 * Math.min(BLOCKS, timesS.length));
        // The thermometers are on the oil canister, so the reference volume need not share their changes.
        double[] blocksK = Series.blockMeans(wallsK, BLOCKS);
        double warming = StatUtils.max(blocksK) / StatUtils.min(blocksK) - 1;
        return new ReferenceCheck(
                change.value(),
                Math.max(swing, seenSwing) * largestChangeOverAmplitude(points.durationS())
                        + warming
                        + NOISE_SIGMAS * change.standardUncertainty());
    }

    /** The most that the gauge can have drifted in the stroke, as a share of its reading. */
    public double largestDrift() {
        return Math.abs(change) + allowed;
    }

    public Optional<Discrepancy> discrepancy(Stroke stroke) {
        return Math.abs(change) <= allowed
                ? Optional.empty()
                : Optional.of(new Discrepancy(
                        PistonTerms.GAUGE_DRIFT,
                        largestDrift() * stroke.amountMol() / stroke.durationS(),
                        Words.format(
                                "The sealed reference volume's pressure did not follow its temperature: it changed by %+.0f ppm more, where %.0f ppm is allowed. "
                                        + "Inspect the absolute gauge and its converter for drift, and the reference volume for a leak. "
                                        + "If the room causes it, shield the gauges' pipes or raise piston.reference_swing.",
                                1e6 * change, 1e6 * allowed)));
    }

    /** The rise of a line fitted to a sine of unit amplitude, at the worst phase and period. */
    private static double largestChangeOverAmplitude(double durationS) {
        double x = Math.min(STEEPEST_HALF_SPAN_RAD, Math.PI * durationS / SHORTEST_SWING_PERIOD_S);
        return 6 * (Math.sin(x) - x * Math.cos(x)) / (x * x);
    }
}
