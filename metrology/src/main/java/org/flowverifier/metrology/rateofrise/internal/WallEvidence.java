package org.flowverifier.metrology.rateofrise.internal;

import java.util.Optional;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Tube;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/**
 * What the shut vessel says of gas that sticks to its wall.
 *
 * @param desorbing whether the rise before the fill was slowing down, as that of a leak does not
 * @param sagMolPerS how fast gas went missing after the fill; absent if that was not read
 * @param sagging whether that stands clear of its noise
 * @param seenEarlier whether an earlier fill of the run showed that the gas sticks
 */
public record WallEvidence(boolean desorbing, Optional<Estimate> sagMolPerS, boolean sagging, boolean seenEarlier) {
    public static final WallEvidence NONE = new WallEvidence(false, Optional.empty(), false, false);

    /** A sag is clear at so many standard deviations. It takes more in a gas that is not known to stick. */
    private static final double POLAR_SIGMAS = 3;

    private static final double OTHER_SIGMAS = 5;

    /** From the leak before a fill, and the rise of the shut vessel at rest after it, at a pressure. */
    public static WallEvidence of(FlowEstimator estimator, ShutRise before, Estimate later, double laterPa) {
        // Gas that was already going missing before the fill is a part of the sag.
        var earlier = Estimate.of(
                Math.max(0, before.molPerS().value()), before.molPerS().standardUncertainty());
        double slackened = earlier.value() * Math.max(0, 1 - laterPa / Constants.ATMOSPHERE_PA);
        var sag = Estimate.of(
                slackened - later.value(), Math.hypot(earlier.standardUncertainty(), later.standardUncertainty()));
        // A chamber's gas cools for so long that a slight sag proves nothing, and no wall takes up a large one.
        boolean polar = estimator.gas().isPolar();
        boolean sagging = sag.value() > (polar ? POLAR_SIGMAS : OTHER_SIGMAS) * sag.standardUncertainty()
                && (polar || estimator.vessel() instanceof Tube)
                && sag.value() < Adsorption.fastestMolPerS(estimator.vessel());
        return new WallEvidence(before.desorbing(), Optional.of(sag), sagging, false);
    }

    /** For a later fill of the same run. */
    public WallEvidence after(boolean earlierShowed) {
        return new WallEvidence(desorbing, sagMolPerS, sagging, earlierShowed);
    }

    public boolean showsAdsorption() {
        return desorbing || sagging || seenEarlier;
    }
}
