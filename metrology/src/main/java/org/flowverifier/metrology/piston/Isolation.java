package org.flowverifier.metrology.piston;

import java.util.Arrays;
import java.util.Optional;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/**
 * Checks that the bellows was isolated during a stroke. If its valve is open, the piston holds the pressure just as
 * well, but the gas in the manifold then adds an error whenever the pressure or the temperature changes.
 */
public final class Isolation {
    private static final double MIN_RESPONSE = 0.6;
    private static final double NOISE_SIGMAS = 4;
    /** The final fraction of the stroke, which gives the piston speed that balances the leak. */
    private static final double LAST_SHARE = 0.1;

    private Isolation() {}

    /**
     * During the check, the piston moves at a speed that does not balance the leak. The pressure must then respond as
     * it would in the bellows' volume alone. Returns the reason if it does not.
     */
    public static Optional<String> objection(Piston piston, PistonLog stroke, PistonLog check) {
        double endS = stroke.size() == 0 ? 0 : stroke.timesS()[stroke.size() - 1];
        PistonLog last = stroke.between(endS - Math.max(2, LAST_SHARE * stroke.durationS()), endS);
        if (last.size() < 3 || check.size() < 3) {
            return Optional.of("The bellows' volume was not checked after the stroke. Measure again.");
        }
        double squeezePerS = shrinkingPerS(piston, check) - shrinkingPerS(piston, last);
        Estimate response = LineFit.ordinary(check.timesS(), check.differencesPa())
                .slope()
                .times(1 / (squeezePerS * check.meanPressurePa()));
        return response.value() + NOISE_SIGMAS * response.standardUncertainty() >= MIN_RESPONSE
                ? Optional.empty()
                : Optional.of(Words.format(
                        "The pressure's response to the piston is only %.0f %% of what the bellows' volume would give. Inspect the bellows' valve, which may be stuck open, the differential gauge, and dead_volume.",
                        100 * response.value()));
    }

    private static double shrinkingPerS(Piston piston, PistonLog log) {
        double[] logVolumes = Arrays.stream(log.counts())
                .map(counts -> Math.log(piston.volumeM3(counts)))
                .toArray();
        return -LineFit.ordinary(log.timesS(), logVolumes).slope().value();
    }
}
