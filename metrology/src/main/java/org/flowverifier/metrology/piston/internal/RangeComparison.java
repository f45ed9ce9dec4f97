package org.flowverifier.metrology.piston.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.piston.Stroke;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/**
 * Compares the gauge range of a stroke with the next higher one, before and after the stroke. Their difference must be within
 * their stated uncertainties, and must not change by more than their noise.
 *
 * @param statedShare the standard uncertainty of the difference that follows from the config, as a share of the pressure
 */
public record RangeComparison(Difference before, Difference after, double statedShare) {
    private static final double STATED_SIGMAS = 3;
    private static final double NOISE_SIGMAS = 4.5;
    /** The drift that was seen may be too small by this many of its standard uncertainties. */
    private static final double BOUND_SIGMAS = 2;

    /** By what share of the pressure the range in use reads more than its neighbour. */
    public record Difference(double timeS, double pressurePa, Estimate share) {
        /** Fewer readings cannot show their own noise. */
        private static final int FEWEST_PAIRS = 16;

        /** The columns are the time, the range in use and its neighbour. */
        public static Optional<Difference> of(Columns pairs) {
            if (pairs.size() < FEWEST_PAIRS || !(pairs.mean(1) > 0)) {
                return Optional.empty();
            }
            double pressurePa = pairs.mean(1);
            double[] shares = new double[pairs.size()];
            Arrays.setAll(shares, i -> (pairs.get(1, i) - pairs.get(2, i)) / pressurePa);
            LineFit line = LineFit.correlated(pairs.column(0), shares);
            return Optional.of(new Difference(line.meanX(), pressurePa, line.height()));
        }
    }

    public List<Discrepancy> discrepancies(Stroke stroke, ReferenceCheck reference) {
        return Stream.concat(offset(stroke).stream(), drift(stroke, reference).stream())
                .toList();
    }

    private Optional<Discrepancy> offset(Stroke stroke) {
        Estimate larger = Math.abs(before.share.value()) > Math.abs(after.share.value()) ? before.share : after.share;
        double allowed = STATED_SIGMAS * Math.hypot(statedShare, larger.standardUncertainty());
        return Math.abs(larger.value()) <= allowed
                ? Optional.empty()
                : Optional.of(new Discrepancy(
                        PistonTerms.RANGE_DIFFERENCE,
                        Math.abs(larger.value() * stroke.lossMolPerS().value()),
                        Words.format(
                                "The gauge range in use reads %+.3f %% from the next higher one, where their uncertainties allow %.3f %%. "
                                        + "Check both gauges' zeros, calibrations and cables, and their entries in [pressure_gauge].",
                                100 * larger.value(), 100 * allowed)));
    }

    private Optional<Discrepancy> drift(Stroke stroke, ReferenceCheck reference) {
        double drift = after.share.value() - before.share.value();
        double noise = Math.hypot(before.share.standardUncertainty(), after.share.standardUncertainty());
        // A difference of zeros is a larger share of a lower pressure.
        double allowed =
                NOISE_SIGMAS * noise + Math.abs(before.share.value() * (before.pressurePa / after.pressurePa - 1));
        if (Math.abs(drift) <= allowed) {
            return Optional.empty();
        }
        String seen = Words.format(
                "The gauge range in use drifted by %+.1f ppm against the next higher one, where their noise allows %.1f ppm.",
                1e6 * drift, 1e6 * allowed);
        double steadyDriftInStroke = (Math.abs(drift) - allowed) * stroke.durationS() / (after.timeS - before.timeS);
        if (steadyDriftInStroke > reference.largestDrift()) {
            return Optional.of(
                    new Discrepancy(
                            PistonTerms.GAUGE_DRIFT,
                            0,
                            seen
                                    + " The reference volume shows that the higher range is the one that drifts. Inspect that gauge."));
        }
        // In the worst case, the range in use made the whole drift during the stroke.
        double bound = Math.min(Math.abs(drift) + BOUND_SIGMAS * noise, reference.largestDrift());
        return Optional.of(new Discrepancy(
                PistonTerms.GAUGE_DRIFT,
                bound * stroke.amountMol() / stroke.durationS(),
                seen + " Let both gauges warm up, and inspect them if it goes on."));
    }
}
