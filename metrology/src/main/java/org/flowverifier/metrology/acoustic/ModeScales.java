package org.flowverifier.metrology.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * Puts all modes on the scale of the one with the best-known wavenumber. A wavenumber's error multiplies every amount that
 * its mode gives, so one comparison removes it from the modes' differences, and only the best wavenumber stays in the budget.
 *
 * @param factors what each mode's amounts are multiplied by
 * @param reference the first mode. If all the others contradict it, its wavenumber has a wider uncertainty than the config's
 */
record ModeScales(List<Double> factors, Resonator reference, List<String> warnings) {
    private static final double SIGMAS = 3;

    /** For gas that is not at rest, where the modes need not agree. */
    static ModeScales unchecked(List<Resonator> modes, List<GasInventory> contents) {
        return new ModeScales(
                contents.stream()
                        .map(one -> contents.get(0).meanMol() / one.meanMol())
                        .toList(),
                modes.get(0),
                List.of());
    }

    /** For gas at rest. {@code perturbations} is the relative standard uncertainty of each mode's corrections. */
    static ModeScales atRest(List<Resonator> modes, List<GasInventory> contents, double perturbations) {
        List<Double> factors = unchecked(modes, contents).factors;
        Resonator first = modes.get(0);
        List<String> warnings = new ArrayList<>();
        double leastOffset = Double.POSITIVE_INFINITY;
        for (int i = 1; i < modes.size(); i++) {
            double offset = Math.abs(factors.get(i) - 1);
            leastOffset = Math.min(leastOffset, offset);
            if (offset
                    > SIGMAS
                            * Math.hypot(uncertainty(first, perturbations), uncertainty(modes.get(i), perturbations))) {
                warnings.add(Words.format(
                        "At rest, modes %d and %d differ by %.2f %% in the amount of gas, which is more than their wavenumbers allow. "
                                + "Run: flowverifier calibrate acoustic",
                        first.mode().index(), modes.get(i).mode().index(), 100 * offset));
            }
        }
        boolean contradicted = !warnings.isEmpty() && warnings.size() == modes.size() - 1;
        return new ModeScales(factors, contradicted ? widened(first, leastOffset) : first, List.copyOf(warnings));
    }

    /** The factors, each multiplied by its mode's weight in a mean. */
    double[] weighted(double[] weights) {
        return IntStream.range(0, weights.length)
                .mapToDouble(i -> weights[i] * factors.get(i))
                .toArray();
    }

    /** The amount is proportional to the square of the wavenumber. */
    private static double uncertainty(Resonator resonator, double perturbations) {
        return Math.hypot(2 * resonator.mode().wavenumberPerM().relativeUncertainty(), perturbations);
    }

    private static Resonator widened(Resonator resonator, double amountShare) {
        Mode mode = resonator.mode();
        double perM = mode.wavenumberPerM().value();
        return new Resonator(
                resonator.gas(),
                resonator.tank(),
                new Mode(mode.index(), Estimate.of(perM, perM * amountShare / 2), mode.portShift(), mode.shell()));
    }
}
