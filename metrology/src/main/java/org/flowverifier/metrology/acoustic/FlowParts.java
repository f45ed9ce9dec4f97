package org.flowverifier.metrology.acoustic;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.uncertainty.Series;

/** The flow in successive parts of a blow-down. */
final class FlowParts {
    private static final int MAX_PARTS = 20;
    private static final int MIN_POINTS_IN_A_PART = 6;

    private FlowParts() {}

    /** Each part has the uncertainty of its own fit, or of the scatter between neighbours if that is larger. */
    static List<Outflow.Part> of(GasInventory flowing) {
        return withScatter(fitted(flowing));
    }

    private static List<Outflow.Part> fitted(GasInventory flowing) {
        int count = Math.min(MAX_PARTS, flowing.timesS.length / MIN_POINTS_IN_A_PART);
        double[] pressuresPa = flowing.points.pressuresPa();
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    double[] timesS = Series.part(flowing.timesS, i, count);
                    double middleS = StatUtils.mean(timesS);
                    double[] x =
                            Arrays.stream(timesS).map(timeS -> timeS - middleS).toArray();
                    double[] lostMol = Series.part(flowing.lostMol, i, count);
                    // The curvature of a falling flow is subtracted, so that it does not count as noise.
                    double curve = CurveFit.fit(new PolynomialFunction.Parametric(), x, lostMol, 0, 0, 0)
                            .get(2)
                            .value();
                    Arrays.setAll(lostMol, j -> lostMol[j] - curve * x[j] * x[j]);
                    return new Outflow.Part(
                            middleS,
                            StatUtils.mean(Series.part(pressuresPa, i, count)),
                            LineFit.correlated(x, lostMol).slope());
                })
                .toList();
    }

    /**
     * Flow fluctuations that last longer than one part are invisible to that part's fit. They are estimated from the
     * scatter of each part about its neighbours.
     */
    private static List<Outflow.Part> withScatter(List<Outflow.Part> parts) {
        double[] flows =
                parts.stream().mapToDouble(part -> part.molPerS().value()).toArray();
        double scatter = Math.sqrt(IntStream.range(2, flows.length)
                .mapToDouble(i -> Math.pow(flows[i] - 2 * flows[i - 1] + flows[i - 2], 2) / 6)
                .average()
                .orElse(0));
        return parts.stream()
                .map(part -> new Outflow.Part(
                        part.timeS(),
                        part.pressurePa(),
                        new Estimate(
                                part.molPerS().value(),
                                Math.max(scatter, part.molPerS().standardUncertainty()),
                                part.molPerS().degreesOfFreedom())))
                .toList();
    }

    /**
     * The time-weighted mean. Each part is weighted by the time that is nearer to it than to any other, so a gap does
     * not bias the mean.
     */
    static Estimate mean(List<Outflow.Part> parts) {
        double sum = 0;
        double variance = 0;
        double allS = 0;
        for (int i = 0; i < parts.size(); i++) {
            int before = Math.max(0, i - 1);
            int after = Math.min(parts.size() - 1, i + 1);
            double weightS = before == after
                    ? 1
                    : (parts.get(after).timeS() - parts.get(before).timeS()) / (after - before);
            sum += weightS * parts.get(i).molPerS().value();
            variance += Math.pow(weightS * parts.get(i).molPerS().standardUncertainty(), 2);
            allS += weightS;
        }
        return new Estimate(
                sum / allS,
                Math.sqrt(variance) / allS,
                parts.stream()
                        .mapToDouble(part -> part.molPerS().degreesOfFreedom())
                        .sum());
    }
}
