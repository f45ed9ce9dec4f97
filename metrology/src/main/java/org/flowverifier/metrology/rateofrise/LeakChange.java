package org.flowverifier.metrology.rateofrise;

import java.util.Optional;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/**
 * How the shut vessel's rise after a fill differs from that before it. A leak or a drift of the gauge that begins between
 * the first check and the fitted span leaves the ramp straight, so nothing else shows it.
 *
 * @param molPerS beyond its noise, and beyond the slackening of a leak from the room
 */
public record LeakChange(double molPerS) {
    private static final double NOISE_SIGMAS = 3;

    /** The pressure is that of the second check. */
    public static LeakChange between(Estimate before, Estimate after, double pressurePa) {
        double slackened = before.value() * Math.max(0, 1 - pressurePa / Constants.ATMOSPHERE_PA);
        double change = after.value()
                - Math.max(
                        Math.min(before.value(), slackened),
                        Math.min(Math.max(before.value(), slackened), after.value()));
        double noise = NOISE_SIGMAS * Math.hypot(before.standardUncertainty(), after.standardUncertainty());
        return new LeakChange(Math.copySign(Math.sqrt(Math.max(0, change * change - noise * noise)), change));
    }

    /** Nobody knows when it began, so it is not subtracted, and all of it counts. */
    public Budget widening(Budget flow) {
        return molPerS == 0 ? flow : flow.plus(Terms.LEAK_CHANGE, Math.abs(molPerS));
    }

    /** Why the flow, once widened, must not be relied on. */
    public Optional<String> objection(Budget flow, double maxLeakShare) {
        return molPerS == 0
                        || (Math.abs(molPerS) <= maxLeakShare * flow.value()
                                && widening(flow).isUseful())
                ? Optional.empty()
                : Optional.of(Words.format(
                        "The leak changed during the run, by %s %% of the flow. Inspect the fittings, the valves' seats and the gauge's drift.",
                        Words.digits(100 * molPerS / flow.value(), 3)));
    }
}
