package org.flowverifier.metrology.rateofrise;

import java.util.Optional;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/**
 * The change in the closed vessel's rate of rise, from before a fill to after it. A leak or a gauge drift that begins
 * between the first leak check and the fitted span leaves the ramp straight, so only this comparison can reveal it.
 *
 * @param molPerS the part of the change that is explained neither by noise nor by a leak from the room slowing down at
 *     higher pressure
 */
public record LeakChange(double molPerS) {
    private static final double NOISE_SIGMAS = 3;

    /** {@code pressurePa} is the pressure during the second check. */
    public static LeakChange between(Estimate before, Estimate after, double pressurePa) {
        double slackened = before.value() * Math.max(0, 1 - pressurePa / Constants.ATMOSPHERE_PA);
        double change = after.value()
                - Math.max(
                        Math.min(before.value(), slackened),
                        Math.min(Math.max(before.value(), slackened), after.value()));
        double noise = NOISE_SIGMAS * Math.hypot(before.standardUncertainty(), after.standardUncertainty());
        return new LeakChange(Math.copySign(Math.sqrt(Math.max(0, change * change - noise * noise)), change));
    }

    /**
     * Adds the whole change to the budget as an uncertainty. It is not subtracted, because the time at which it began
     * is unknown.
     */
    public Budget widening(Budget flow) {
        return molPerS == 0 ? flow : flow.plus(Terms.LEAK_CHANGE, Math.abs(molPerS));
    }

    /** The reason why the change invalidates the flow, or nothing if it does not. */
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
