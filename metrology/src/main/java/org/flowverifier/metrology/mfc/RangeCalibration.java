package org.flowverifier.metrology.mfc;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.Verdict;

/**
 * An MFC's characteristics, from measurements at rising and falling setpoints. Flows and setpoints are fractions of
 * full scale.
 *
 * @param gain the relative error at the highest setpoint
 * @param linearity the largest departure, with its sign, from the line through zero and the highest point
 * @param hysteresis the largest difference in flow at one setpoint, falling minus rising
 * @param repeatability the pooled standard deviation of repeats
 * @param correction the true flow as a polynomial in the setpoint, with the constant term first
 */
public record RangeCalibration(
        List<Point> points,
        Estimate gain,
        Optional<Estimate> linearity,
        Optional<Estimate> hysteresis,
        Optional<Double> repeatability,
        List<Double> correction) {
    /**
     * One measurement. {@code own} is the standard uncertainty that is independent between readings, and {@code
     * commonShare} is the relative one that is common to all of them.
     */
    public record Reading(double setpoint, boolean rising, double flow, double own, double commonShare) {}

    /** The mean of the repeats at one setpoint, approached from one direction. */
    public record Point(double setpoint, boolean rising, int repeats, Estimate ownFlow, double commonShare) {
        /** The flow error, as a fraction of the setpoint. */
        public Estimate error() {
            return Estimate.of(
                    ownFlow.value() / setpoint - 1,
                    Math.hypot(ownFlow.standardUncertainty(), commonShare * ownFlow.value()) / setpoint);
        }

        public Verdict verdict(Tolerance tolerance) {
            return Verdict.of(error().value(), tolerance.at(setpoint), 2 * error().standardUncertainty());
        }
    }

    /** Requires at least one reading. */
    public static RangeCalibration of(List<Reading> readings) {
        Collection<List<Reading>> groups = readings.stream()
                .collect(Collectors.groupingBy(
                        reading -> List.of(reading.setpoint, reading.rising), LinkedHashMap::new, Collectors.toList()))
                .values();
        Function<List<Reading>, double[]> flows =
                group -> group.stream().mapToDouble(Reading::flow).toArray();
        double squares = groups.stream()
                .mapToDouble(group -> (group.size() - 1) * StatUtils.variance(flows.apply(group)))
                .sum();
        Optional<Double> repeatability = Optional.of(readings.size() - groups.size())
                .filter(degrees -> degrees > 0)
                .map(degrees -> Math.sqrt(squares / degrees));
        List<Point> points = groups.stream()
                .map(group -> new Point(
                        group.get(0).setpoint,
                        group.get(0).rising,
                        group.size(),
                        Estimate.of(
                                StatUtils.mean(flows.apply(group)),
                                Math.max(
                                                repeatability.orElse(0.0),
                                                group.stream()
                                                        .mapToDouble(Reading::own)
                                                        .max()
                                                        .orElseThrow())
                                        / Math.sqrt(group.size())),
                        group.stream().mapToDouble(Reading::commonShare).max().orElseThrow()))
                .toList();
        NavigableMap<Double, List<Point>> bySetpoint =
                points.stream().collect(Collectors.groupingBy(Point::setpoint, TreeMap::new, Collectors.toList()));
        Point top = bySetpoint.lastEntry().getValue().get(0);
        Comparator<Estimate> bySize = Comparator.comparingDouble(figure -> Math.abs(figure.value()));
        // The common uncertainty cancels only as far as the verifier itself is linear. A third of it is kept to allow
        // for that.
        Optional<Estimate> linearity = bySetpoint.headMap(top.setpoint).values().stream()
                .map(both -> {
                    Estimate mean = mean(both);
                    Estimate line = top.ownFlow.times(both.get(0).setpoint / top.setpoint);
                    return Estimate.of(
                            mean.value() - line.value(),
                            Math.hypot(
                                    Math.hypot(mean.standardUncertainty(), line.standardUncertainty()),
                                    top.commonShare * mean.value() / 3));
                })
                .max(bySize);
        Optional<Estimate> hysteresis = bySetpoint.values().stream()
                .filter(both -> both.size() == 2)
                .map(both -> Estimate.of(
                        (both.get(0).rising ? 1 : -1)
                                * (both.get(1).ownFlow.value()
                                        - both.get(0).ownFlow.value()),
                        2 * mean(both).standardUncertainty()))
                .max(bySize);
        List<Double> correction = bySetpoint.size() < 3
                ? List.of()
                : CurveFit.fit(
                                new PolynomialFunction.Parametric(),
                                bySetpoint.keySet().stream().mapToDouble(x -> x).toArray(),
                                bySetpoint.values().stream()
                                        .mapToDouble(both -> mean(both).value())
                                        .toArray(),
                                0,
                                0,
                                0)
                        .stream()
                        .map(Estimate::value)
                        .toList();
        return new RangeCalibration(points, top.error(), linearity, hysteresis, repeatability, correction);
    }

    /** The verdict of the worst point. */
    public Verdict verdict(Tolerance tolerance) {
        return points.stream()
                .map(point -> point.verdict(tolerance))
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    private static Estimate mean(List<Point> points) {
        return Estimate.of(
                        points.stream()
                                .mapToDouble(point -> point.ownFlow.value())
                                .sum(),
                        points.stream()
                                .mapToDouble(point -> point.ownFlow.standardUncertainty())
                                .reduce(0, Math::hypot))
                .times(1.0 / points.size());
    }
}
