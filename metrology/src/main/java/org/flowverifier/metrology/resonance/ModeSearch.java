package org.flowverifier.metrology.resonance;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;

/**
 * Distinguishes a mode from neighbouring resonances. A peak's amplitude is no guide. However, a change in the speed of
 * sound shifts every mode by the same fraction, so the right peak is the one whose shift matches those of the other
 * modes.
 */
public final class ModeSearch {
    /**
     * The largest relative offset of a mode from its predicted frequency. It corresponds to a temperature error of
     * about 15 K.
     */
    public static final double LARGEST_OFFSET = 0.025;

    /**
     * The relative shifts of two modes may differ by this much, because of ports and shell recoil that are not
     * modelled.
     */
    private static final double AGREEMENT = 0.006;

    /** The peaks that were found near a mode's predicted frequency. */
    public record Window(double predictedHz, List<Peak> peaks) {
        private double offset(Peak peak) {
            return peak.frequencyHz() / predictedHz - 1;
        }

        private double distanceFrom(double offset) {
            return peaks.stream()
                    .mapToDouble(peak -> Math.abs(offset(peak) - offset))
                    .min()
                    .orElse(1);
        }
    }

    private ModeSearch() {}

    /** Returns the wanted mode's peak, or throws an {@link InputException} that says why it cannot be identified. */
    public static Peak identify(Window wanted, List<Window> others) {
        ToDoubleFunction<Peak> mismatch = peak -> others.stream()
                .mapToDouble(other -> Math.min(other.distanceFrom(wanted.offset(peak)), 2 * AGREEMENT))
                .sum();
        List<Peak> near = wanted.peaks.stream()
                .filter(peak -> Math.abs(wanted.offset(peak)) <= LARGEST_OFFSET)
                .toList();
        List<Peak> candidates = near.stream()
                .filter(peak -> others.isEmpty()
                        || others.stream().anyMatch(other -> other.distanceFrom(wanted.offset(peak)) <= AGREEMENT))
                .sorted(Comparator.comparingDouble(mismatch))
                .toList();
        String where =
                Words.format("within %.1f %% of the predicted %.2f Hz", 100 * LARGEST_OFFSET, wanted.predictedHz);
        if (near.isEmpty()) {
            throw new InputException(
                    "No resonance was found " + where
                            + ". Check that the gas is the one named, the speaker and the microphone, and the mode's wavenumber.");
        } else if (candidates.isEmpty()) {
            throw new InputException(
                    "A resonance was found " + where
                            + ", but the other modes do not agree with it. Check that the gas is the one named, and the wavenumbers.");
        } else if (candidates.size() > 1
                && mismatch.applyAsDouble(candidates.get(1)) <= 3 * mismatch.applyAsDouble(candidates.get(0))) {
            throw new InputException("Two resonances were found " + where
                    + ", and either could be the mode. Configure another mode, so that the two can be told apart.");
        }
        return candidates.get(0);
    }
}
