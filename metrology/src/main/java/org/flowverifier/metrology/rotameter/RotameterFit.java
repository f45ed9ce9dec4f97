package org.flowverifier.metrology.rotameter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * Calibrates a rotameter from its readings in several liquids. For each liquid, a parabola of flow against mark
 * identifies gross errors, which are left out. A separate curve is then fitted for each mark.
 */
public record RotameterFit(Rotameter meter, List<Parabola> parabolas, List<Reading> outliers, List<String> warnings) {
    private static final int MIN_LIQUIDS = 4;
    private static final int MIN_TO_JUDGE = 5;
    /**
     * An outlier departs from the parabola through the other readings by this fraction, and by this multiple of their
     * own departures.
     */
    private static final double GROSS_SHARE = 0.05;

    private static final double GROSS_FACTOR = 6;

    public record Reading(Liquid liquid, double mark, double flowM3PerS) {}

    /** The flow in m3/s as a polynomial in the mark, with the constant term first. */
    public record Parabola(Liquid liquid, List<Double> coefficients) {}

    public static RotameterFit of(Bob bob, List<Reading> readings) {
        List<Parabola> parabolas = new ArrayList<>();
        List<Reading> outliers = new ArrayList<>();
        readings.stream()
                .collect(Collectors.groupingBy(
                        Reading::liquid, LinkedHashMap::new, Collectors.toCollection(ArrayList::new)))
                .forEach((liquid, own) -> {
                    for (Optional<Reading> worst = outlier(own); worst.isPresent(); worst = outlier(own)) {
                        outliers.add(worst.get());
                        own.remove(worst.get());
                    }
                    parabola(own)
                            .ifPresent(curve -> parabolas.add(new Parabola(
                                    liquid,
                                    Arrays.stream(curve.getCoefficients())
                                            .boxed()
                                            .toList())));
                });
        List<MarkCurve> curves = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        readings.stream()
                .filter(reading -> !outliers.contains(reading))
                .collect(Collectors.groupingBy(Reading::mark, TreeMap::new, Collectors.toList()))
                .forEach((mark, own) -> {
                    long liquids = own.stream().map(Reading::liquid).distinct().count();
                    if (liquids >= MIN_LIQUIDS) {
                        curves.add(MarkCurve.fit(
                                mark,
                                own.stream()
                                        .mapToDouble(reading -> bob.viscosityParameter(reading.liquid))
                                        .toArray(),
                                own.stream()
                                        .mapToDouble(reading -> reading.flowM3PerS / bob.scaleM2PerS(reading.liquid))
                                        .toArray()));
                    }
                    if (liquids <= MIN_LIQUIDS) {
                        warnings.add("Mark " + Words.digits(mark, 6) + " was read in " + liquids + " liquids, "
                                + (liquids < MIN_LIQUIDS
                                        ? "too few for a curve, so it is left out."
                                        : "so nothing checks its curve."));
                    }
                });
        if (curves.isEmpty()) {
            throw new InputException("No mark was read in " + MIN_LIQUIDS + " liquids or more, which its curve needs.");
        }
        return new RotameterFit(new Rotameter(bob, List.copyOf(curves)), parabolas, outliers, warnings);
    }

    /** Among the readings with gross errors, the one whose removal gives the best fit to the rest. */
    private static Optional<Reading> outlier(List<Reading> readings) {
        record Suspect(Reading reading, double miss, double othersMiss) {}
        return IntStream.range(0, readings.size() > MIN_TO_JUDGE ? readings.size() : 0)
                .boxed()
                .flatMap(i -> {
                    List<Reading> others = new ArrayList<>(readings);
                    Reading reading = others.remove((int) i);
                    return parabola(others)
                            .map(curve -> new Suspect(
                                    reading,
                                    miss(curve, reading),
                                    StatUtils.percentile(
                                            others.stream()
                                                    .mapToDouble(other -> miss(curve, other))
                                                    .toArray(),
                                            75)))
                            .stream();
                })
                .filter(suspect -> suspect.miss > Math.max(GROSS_SHARE, GROSS_FACTOR * suspect.othersMiss)
                        // A single departure at either end may only mean that the scale is not parabolic.
                        && (suspect.miss > 5 * GROSS_SHARE || isBracketed(suspect.reading, readings)))
                .min(Comparator.comparingDouble(Suspect::othersMiss))
                .map(Suspect::reading);
    }

    private static boolean isBracketed(Reading reading, List<Reading> all) {
        return all.stream().filter(other -> other.mark <= reading.mark).count() > 1
                && all.stream().filter(other -> other.mark >= reading.mark).count() > 1;
    }

    private static double miss(PolynomialFunction curve, Reading reading) {
        return Math.abs(reading.flowM3PerS / curve.value(reading.mark) - 1);
    }

    private static Optional<PolynomialFunction> parabola(List<Reading> readings) {
        return readings.stream().map(Reading::mark).distinct().count() < 3
                ? Optional.empty()
                : Optional.of(new PolynomialFunction(CurveFit.fit(
                                new PolynomialFunction.Parametric(),
                                readings.stream().mapToDouble(Reading::mark).toArray(),
                                readings.stream()
                                        .mapToDouble(Reading::flowM3PerS)
                                        .toArray(),
                                0,
                                0,
                                0)
                        .stream()
                        .mapToDouble(Estimate::value)
                        .toArray()));
    }
}
