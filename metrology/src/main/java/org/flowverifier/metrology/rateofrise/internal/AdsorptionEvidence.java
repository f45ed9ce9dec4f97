package org.flowverifier.metrology.rateofrise.internal;

import java.util.Optional;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Tube;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/**
 * Evidence of adsorption, from readings of the closed vessel.
 *
 * @param desorbing whether the rise before the fill was slowing down, which a leak does not do
 * @param sagMolPerS the rate at which gas disappeared after the fill; absent if that was not measured
 * @param sagging whether that rate is significant
 * @param seenEarlier whether an earlier fill in the same run showed adsorption
 */
public record AdsorptionEvidence(
        boolean desorbing, Optional<Estimate> sagMolPerS, boolean sagging, boolean seenEarlier) {
    public static final AdsorptionEvidence NONE = new AdsorptionEvidence(false, Optional.empty(), false, false);

    /**
     * A sag is significant at this many standard deviations. The threshold is higher for a gas that is not known to
     * adsorb.
     */
    private static final double POLAR_SIGMAS = 3;

    private static final double OTHER_SIGMAS = 5;

    /**
     * Compares the leak before a fill with the rate of rise in the closed, settled vessel after it, at the pressure
     * {@code laterPa}.
     */
    public static AdsorptionEvidence of(
            FlowEstimator estimator, BackgroundRise before, Estimate later, double laterPa) {
        // A loss that was already present before the fill is counted as part of the sag.
        var earlier = Estimate.of(
                Math.max(0, before.molPerS().value()), before.molPerS().standardUncertainty());
        double slackened = earlier.value() * Math.max(0, 1 - laterPa / Constants.ATMOSPHERE_PA);
        var sag = Estimate.of(
                slackened - later.value(), Math.hypot(earlier.standardUncertainty(), later.standardUncertainty()));
        // A chamber's gas cools so slowly that a slight sag proves nothing. A very large sag cannot be adsorption.
        boolean polar = estimator.gas().isPolar();
        boolean sagging = sag.value() > (polar ? POLAR_SIGMAS : OTHER_SIGMAS) * sag.standardUncertainty()
                && (polar || estimator.vessel() instanceof Tube)
                && sag.value() < Adsorption.fastestMolPerS(estimator.vessel());
        return new AdsorptionEvidence(before.desorbing(), Optional.of(sag), sagging, false);
    }

    /** The evidence for a later fill in the same run. */
    public AdsorptionEvidence after(boolean earlierShowed) {
        return new AdsorptionEvidence(desorbing, sagMolPerS, sagging, earlierShowed);
    }

    public boolean showsAdsorption() {
        return desorbing || sagging || seenEarlier;
    }
}
