package org.flowverifier.metrology.rotameter;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;

/** A calibrated rotameter. Its curves are in rising order of mark. */
public record Rotameter(Bob bob, List<MarkCurve> curves) {
    /**
     * The paper's error is under 10 % at 95 % confidence above the first of these values of N, and under 10 % on
     * average above the second.
     */
    private static final double RELIABLE_N = 900;

    private static final double FAIR_N = 150;
    private static final double PAPERS_SHARE = 0.1;
    /** For a normally distributed error, the ratio of its 95 % bound to its mean absolute value. */
    private static final double BOUND_OVER_MEAN = 2.5;

    /**
     * A predicted flow. {@code errorShare} is the half-width of its error band, as a fraction of the flow, for about 95
     * % coverage.
     */
    public record Prediction(double flowM3PerS, double viscosityParameter, double errorShare, List<String> warnings) {}

    public Prediction predict(double mark, Liquid liquid) {
        double n = bob.viscosityParameter(liquid);
        double[] marks = curves.stream().mapToDouble(MarkCurve::mark).toArray();
        double[] flows = curves.stream()
                .mapToDouble(curve -> curve.parameterM(n) * bob.scaleM2PerS(liquid))
                .toArray();
        int last = marks.length - 1;
        double held = Math.max(marks[0], Math.min(marks[last], mark));
        if (last == 0 && held != mark) {
            throw new InputException(
                    "Only mark " + Words.digits(held, 6) + " was calibrated, so no other can be predicted.");
        }
        int end = mark < marks[0] ? 1 : last;
        double flowM3PerS = last == 0
                ? flows[0]
                : (last == 1 ? new LinearInterpolator() : new SplineInterpolator())
                                .interpolate(marks, flows)
                                .value(held)
                        + (mark - held) * (flows[end] - flows[end - 1]) / (marks[end] - marks[end - 1]);
        if (!(flowM3PerS > 0)) {
            throw new InputException(
                    "The curves give no flow for that mark and liquid, which are too far from those calibrated. Calibrate nearer to them.");
        }
        MarkCurve nearest = Collections.min(curves, Comparator.comparingDouble(curve -> Math.abs(curve.mark() - mark)));
        boolean inRange = n >= 0.999 * nearest.lowestN() && n <= 1.001 * nearest.highestN();
        List<String> warnings = new ArrayList<>();
        if (n < FAIR_N) {
            warnings.add(Words.format(
                    "The viscosity parameter, %.0f, is low: below %.0f the correlation errs by over 10 %% on average, and below 100 its error grows fast.",
                    n, FAIR_N));
        }
        if (!inRange) {
            warnings.add(Words.format(
                    "The viscosity parameter, %.0f, is outside the fitted range of %.0f to %.0f.",
                    n, nearest.lowestN(), nearest.highestN()));
        }
        if (held != mark) {
            warnings.add("The mark is outside the fitted range of " + Words.digits(marks[0], 6) + " to "
                    + Words.digits(marks[last], 6) + ".");
        }
        double share = n > RELIABLE_N ? PAPERS_SHARE : BOUND_OVER_MEAN * PAPERS_SHARE * Math.max(1, FAIR_N / n);
        return new Prediction(
                flowM3PerS,
                n,
                Math.min(1, Math.max(share, 2 * nearest.scatter()) * (inRange && held == mark ? 1 : 2)),
                warnings);
    }
}
