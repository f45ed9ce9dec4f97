package org.flowverifier.metrology.rateofrise.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/**
 * Separates a ramp's residuals into the gauge's noise and the flow's wander. A short ramp poorly constrains the
 * wander's size and correlation time, so no single best pair is used. Instead, each pair on a logarithmic grid is
 * weighted by its restricted likelihood, and every result is a weighted mean over the grid. Wander that the noise could
 * hide is thereby included.
 */
final class WanderFit {
    private static final int CORRELATION_TIMES = 7;
    private static final double SIZES_PER_DECADE = 3;
    /**
     * The grid's range for the ratio of the wander's variance growth per interval to the noise variance: from
     * negligible to dominant.
     */
    private static final double MIN_GROWTH_TIMES_POINTS_SQUARED = 0.3;

    private static final double MAX_GROWTH = 1e6;
    /** A change that is slower than both this and an eighth of the span counts as a trend. */
    private static final double LONGEST_USUAL_CORRELATION_S = 3;
    /** The wander is significant if the posterior probability of a steady flow is below this. */
    private static final double SEEN_BELOW = 1e-3;
    /** A regressor that is this close to a linear combination of the others is dropped. */
    private static final double DEPENDENT_BELOW = 1e-7;

    /**
     * An additional regressor, fitted together with the wander.
     *
     * @param size its coefficient
     * @param evidence twice the gain in log likelihood, which corresponds to squared standard deviations
     */
    record Feature(Estimate size, double evidence) {}

    private record Model(
            double correlationS, double flowVariance, double logPrior, WhiteningFilter.Transitions steps) {}

    /** The whitened residuals under one model, after the regressors are projected out. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared, and never leaves this class.
    private record Projection(
            WhiteningFilter filter, List<double[]> basis, double[] residuals, double logVolume, double squares) {
        double[] remainder(double[] shape) {
            double[] white = filter.whiten(shape);
            basis.forEach(unit -> remove(white, unit));
            return white;
        }

        int degrees() {
            return residuals.length - basis.size();
        }

        double logLikelihood(double leftSquares) {
            return -filter.logDeterminant() / 2 - logVolume - degrees() * Math.log(leftSquares) / 2;
        }
    }

    /** One additional regressor's fit under each model of the grid. */
    private final class FeatureFit {
        private final double[] shape;
        private final double[] logs = new double[models.size()];
        private final double[] sizes = new double[models.size()];
        private final double[] variances = new double[models.size()];

        FeatureFit(double[] shape) {
            this.shape = shape;
        }

        void add(int i, Projection fit) {
            double[] rest = fit.remainder(shape);
            double length = Math.max(Double.MIN_NORMAL, dot(rest, rest));
            sizes[i] = dot(rest, fit.residuals) / length;
            double squares = Math.max(1e-12 * fit.squares(), fit.squares() - sizes[i] * sizes[i] * length);
            variances[i] = squares / (degrees - 1) / length;
            logs[i] = logWeight(models.get(i), fit, squares);
        }

        Feature mean() {
            double size = WanderFit.mean(logs, i -> sizes[i]);
            // With few points the noise is poorly known, and chance alone gives a larger gain in likelihood.
            double fewPoints = Math.max(0, degrees - 2.0) / degrees;
            return new Feature(
                    Estimate.of(
                            size, Math.sqrt(WanderFit.mean(logs, i -> variances[i] + Math.pow(sizes[i] - size, 2)))),
                    2 * (logSum(logs) - logSum(logWeights)) * fewPoints);
        }
    }

    private final double[] timesS;
    /** The prior penalises wander above this size, so it is accepted only as far as the readings demand it. */
    private final double rareMolPerS;

    private final double[] residualsMol;
    private final List<double[]> shapes;
    private final List<Model> models;
    private final double[] logWeights;
    private final double[] noiseVariances;
    private final int degrees;
    private final List<FeatureFit> candidates;

    WanderFit(double[] timesS, double[] amountsMol, List<double[]> further, double rareAboveShare) {
        this(timesS, amountsMol, further, rareAboveShare, List.of());
    }

    /**
     * @param further regressors that are fitted together with the line, so that what they explain is not mistaken for wander
     * @param candidateShapes regressors to try one at a time, for {@link #candidate}. Trying them in this pass over the grid
     *     costs far less than a later call of {@link #feature}, which makes another
     */
    WanderFit(
            double[] timesS,
            double[] amountsMol,
            List<double[]> further,
            double rareAboveShare,
            List<double[]> candidateShapes) {
        this.timesS = timesS;
        LineFit line = LineFit.ordinary(timesS, amountsMol);
        rareMolPerS = rareAboveShare * line.slope().value();
        residualsMol = IntStream.range(0, timesS.length)
                .mapToDouble(i -> amountsMol[i] - line.at(timesS[i]).value())
                .toArray();
        shapes = independent(Stream.concat(
                        Stream.of(
                                Arrays.stream(timesS).map(timeS -> 1).toArray(),
                                Arrays.stream(timesS)
                                        .map(timeS -> timeS - line.meanX())
                                        .toArray()),
                        further.stream())
                .toList());
        degrees = timesS.length - shapes.size();
        models = grid(timesS);
        logWeights = new double[models.size()];
        noiseVariances = new double[models.size()];
        candidates = candidateShapes.stream().map(FeatureFit::new).toList();
        for (int i = 0; i < models.size(); i++) {
            Projection fit = project(models.get(i));
            logWeights[i] = logWeight(models.get(i), fit, fit.squares());
            noiseVariances[i] = fit.squares() / degrees;
            for (FeatureFit candidate : candidates) {
                candidate.add(i, fit);
            }
        }
    }

    /** The slope's standard uncertainty that is due to the gauge's noise, as an estimate whose value is zero. */
    Estimate noiseMolPerS() {
        double spreadS2 = StatUtils.variance(timesS) * (timesS.length - 1);
        return new Estimate(0, Math.sqrt(mean(logWeights, i -> noiseVariances[i]) / spreadS2), degrees);
    }

    Wander wander() {
        IntToDoubleFunction variance = i -> models.get(i).flowVariance * noiseVariances[i];
        double spanS = timesS[timesS.length - 1] - timesS[0];
        // A fitted slope is a parabolically weighted mean of the flow. Its variance equals the flow's variance for a
        // short span, and 2.4 tau / T times that for a long one.
        double slopeVariance = mean(
                logWeights, i -> variance.applyAsDouble(i) / Math.hypot(1, spanS / (2.4 * models.get(i).correlationS)));
        return new Wander(
                Math.sqrt(mean(logWeights, variance)),
                Math.exp(mean(logWeights, i -> Math.log(models.get(i).correlationS))),
                mean(logWeights, i -> 2 * variance.applyAsDouble(i) * models.get(i).correlationS),
                Math.sqrt(slopeVariance),
                mean(logWeights, i -> i == 0 ? 1 : 0) < SEEN_BELOW);
    }

    /** The fit of one of the constructor's candidates. */
    Feature candidate(int index) {
        return candidates.get(index).mean();
    }

    Feature feature(double[] shape) {
        var feature = new FeatureFit(shape);
        for (int i = 0; i < models.size(); i++) {
            feature.add(i, project(models.get(i)));
        }
        return feature.mean();
    }

    /**
     * The index of the regressor in a family that explains the most variance, under the most likely wander model.
     *
     * @return absent if none reaches {@code leastSigmas} standard deviations
     */
    OptionalInt likeliest(IntFunction<double[]> family, int from, int to, double leastSigmas) {
        int best = IntStream.range(0, models.size())
                .boxed()
                .max(Comparator.comparingDouble(i -> logWeights[i]))
                .orElseThrow();
        Projection fit = project(models.get(best));
        OptionalInt found = OptionalInt.empty();
        double most = leastSigmas * leastSigmas * noiseVariances[best];
        for (int i = from; i < to; i++) {
            double[] rest = fit.remainder(family.apply(i));
            double explained = Math.pow(dot(rest, fit.residuals), 2) / dot(rest, rest);
            if (explained > most) {
                most = explained;
                found = OptionalInt.of(i);
            }
        }
        return found;
    }

    /** The first model is a steady flow. Its prior probability equals that of all the others together. */
    private static List<Model> grid(double[] timesS) {
        int count = timesS.length;
        double spanS = timesS[count - 1] - timesS[0];
        double intervalS = spanS / (count - 1);
        double shortestS = intervalS / 2;
        double longestS = Math.max(shortestS, Math.max(spanS / 8, Math.min(LONGEST_USUAL_CORRELATION_S, spanS / 2)));
        double leastGrowth = MIN_GROWTH_TIMES_POINTS_SQUARED / count / count;
        int sizes = (int) Math.ceil(SIZES_PER_DECADE * Math.log10(MAX_GROWTH / leastGrowth));
        List<Model> grid = new ArrayList<>();
        for (int time = 0; time < CORRELATION_TIMES; time++) {
            double correlationS = shortestS * Math.pow(longestS / shortestS, time / (CORRELATION_TIMES - 1.0));
            var steps = new WhiteningFilter.Transitions(timesS, correlationS);
            if (grid.isEmpty()) {
                grid.add(new Model(correlationS, 0, Math.log(sizes * CORRELATION_TIMES), steps));
            }
            for (int size = 0; size < sizes; size++) {
                double growth = leastGrowth * Math.pow(10, size / SIZES_PER_DECADE);
                grid.add(new Model(correlationS, growth / (2 * correlationS * intervalS), 0, steps));
            }
        }
        return grid;
    }

    private double logWeight(Model model, Projection fit, double squares) {
        double variance = model.flowVariance * squares / fit.degrees();
        return model.logPrior + fit.logLikelihood(squares) - Math.log1p(variance / Math.pow(rareMolPerS, 2));
    }

    private Projection project(Model model) {
        var filter = new WhiteningFilter(model.steps, model.flowVariance);
        List<double[]> basis = new ArrayList<>();
        double[] residuals = filter.whiten(residualsMol);
        double logVolume = 0;
        for (double[] shape : shapes) {
            double[] white = filter.whiten(shape);
            logVolume += Math.log(orthonormalise(white, basis));
            basis.add(white);
            remove(residuals, white);
        }
        return new Projection(
                filter, basis, residuals, logVolume, Math.max(Double.MIN_NORMAL, dot(residuals, residuals)));
    }

    /**
     * An orthonormal basis for the regressors, limited so that four degrees of freedom remain for estimating the noise.
     */
    private static List<double[]> independent(List<double[]> shapes) {
        List<double[]> basis = new ArrayList<>();
        for (double[] shape : shapes) {
            double[] unit = shape.clone();
            if (orthonormalise(unit, basis) > DEPENDENT_BELOW * Math.sqrt(dot(shape, shape))
                    && basis.size() < Math.max(2, shape.length - 4)) {
                basis.add(unit);
            }
        }
        return basis;
    }

    /** One Gram-Schmidt step, in place. Returns the vector's length before it is normalised. */
    private static double orthonormalise(double[] vector, List<double[]> basis) {
        basis.forEach(unit -> remove(vector, unit));
        double length = Math.sqrt(dot(vector, vector));
        MathArrays.scaleInPlace(1 / length, vector);
        return length;
    }

    private static void remove(double[] vector, double[] unit) {
        double along = dot(vector, unit);
        for (int i = 0; i < vector.length; i++) {
            vector[i] -= along * unit[i];
        }
    }

    /** The library's dot product uses compensated summation, and is several times slower. */
    private static double dot(double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += first[i] * second[i];
        }
        return sum;
    }

    private static double mean(double[] logWeights, IntToDoubleFunction value) {
        double total = logSum(logWeights);
        return IntStream.range(0, logWeights.length)
                .mapToDouble(i -> Math.exp(logWeights[i] - total) * value.applyAsDouble(i))
                .sum();
    }

    private static double logSum(double[] logs) {
        double most = StatUtils.max(logs);
        return most
                + Math.log(Arrays.stream(logs).map(log -> Math.exp(log - most)).sum());
    }
}
