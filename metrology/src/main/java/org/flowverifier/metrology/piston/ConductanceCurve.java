package org.flowverifier.metrology.piston;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * A leak's conductance as a function of pressure, in Knudsen's form: (limit + a p + b p²) / (1 + p / knee). With fewer
 * than five pressures a straight line is fitted, and the knee is infinite.
 */
public record ConductanceCurve(Estimate limitM3PerS, double a, double b, double kneePa) {
    private static final int MIN_FOR_A_KNEE = 5;
    private static final int KNEES = 400;
    /** Pressures within this fraction of each other count as the same pressure. */
    private static final double SAME_SHARE = 0.1;

    /** The result of one run. Its uncertainty excludes the terms that are common to all runs. */
    public record Point(double pressurePa, Estimate m3PerS) {}

    private record Trial(ConductanceCurve curve, double chiSquared) {}

    public static ConductanceCurve of(List<Point> points, double commonShare) {
        double[] pressuresPa =
                points.stream().mapToDouble(Point::pressurePa).sorted().toArray();
        long distinct = IntStream.range(0, pressuresPa.length)
                .filter(i -> i == 0 || pressuresPa[i] > (1 + SAME_SHARE) * pressuresPa[i - 1])
                .count();
        if (distinct < 2) {
            throw new InputException(
                    "A conductance curve needs valid runs at two pressures or more, and five to show its shape.");
        }
        double topPa = pressuresPa[pressuresPa.length - 1];
        boolean curved = distinct >= MIN_FOR_A_KNEE;
        List<Trial> trials = !curved
                ? List.of(fit(points, topPa, Double.POSITIVE_INFINITY, 2))
                : IntStream.rangeClosed(0, KNEES)
                        .mapToObj(i -> fit(
                                points,
                                topPa,
                                pressuresPa[1] * Math.pow(10 * topPa / pressuresPa[1], (double) i / KNEES),
                                3))
                        .toList();
        Trial best = Collections.min(trials, Comparator.comparingDouble(Trial::chiSquared));
        // The uncertainty is enlarged if the residuals exceed the points' uncertainties, and again if other positions
        // of the knee fit equally well.
        double misfit = Math.max(1, best.chiSquared / Math.max(1, points.size() - (curved ? 4 : 2)));
        Estimate limit = best.curve.limitM3PerS;
        double kneeM3PerS = trials.stream()
                .filter(trial -> trial.chiSquared <= best.chiSquared + misfit)
                .mapToDouble(trial -> Math.abs(trial.curve.limitM3PerS.value() - limit.value()))
                .max()
                .orElseThrow();
        double uncertainty = Math.hypot(
                Math.hypot(Math.sqrt(misfit) * limit.standardUncertainty(), kneeM3PerS), commonShare * limit.value());
        return new ConductanceCurve(
                Estimate.of(limit.value(), uncertainty), best.curve.a, best.curve.b, best.curve.kneePa);
    }

    public double m3PerS(double pressurePa) {
        return (limitM3PerS.value() + (a + b * pressurePa) * pressurePa) / (1 + pressurePa / kneePa);
    }

    private static Trial fit(List<Point> points, double topPa, double kneePa, int terms) {
        RealMatrix design = MatrixUtils.createRealMatrix(points.stream()
                .map(point -> IntStream.range(0, terms)
                        .mapToDouble(power -> Math.pow(point.pressurePa / topPa, power)
                                / (1 + point.pressurePa / kneePa)
                                / point.m3PerS.standardUncertainty())
                        .toArray())
                .toArray(double[][]::new));
        RealVector values = MatrixUtils.createRealVector(points.stream()
                .mapToDouble(point -> point.m3PerS.value() / point.m3PerS.standardUncertainty())
                .toArray());
        RealMatrix inverse = new SingularValueDecomposition(design).getSolver().getInverse();
        RealVector found = inverse.operate(values);
        return new Trial(
                new ConductanceCurve(
                        Estimate.of(found.getEntry(0), inverse.getRowVector(0).getNorm()),
                        found.getEntry(1) / topPa,
                        terms > 2 ? found.getEntry(2) / (topPa * topPa) : 0,
                        kneePa),
                Math.pow(design.operate(found).getDistance(values), 2));
    }
}
