package org.flowverifier.metrology.rateofrise;

import java.util.Optional;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * The results from the gas's thermal relaxation after one fill.
 *
 * @param riseK the gas's temperature above the wall's when the inlet closed. It follows from the ramp's final pressure
 *     and the settled pressure, which belong to the same amount of gas
 * @param gainedMol the settled amount after the fill minus that before it, corrected for the leak; absent if there are
 *     no readings from before
 * @param shutMolPerM3 the density in the MFC's line when the inlet shut
 * @param earlyS how long before the command to close the inlet the flow may have stopped
 */
public record Relaxation(
        Estimate riseK,
        Optional<Double> timeConstantS,
        Optional<Estimate> gainedMol,
        double shutMolPerM3,
        double openS,
        double earlyS) {
    /** The time from the command until a valve has closed. */
    private static final double VALVE_DELAY_S = 2e-3;

    private static final double LAG_UNCERTAINTY_SHARE = 0.2;
    private static final double RAMP_END_SHARE = 0.25;
    private static final int MIN_RAMP_POINTS = 4;
    private static final int LOCAL_POINTS = 30;

    /** Absent unless the gas is seen to settle after the fill. */
    public static Optional<Relaxation> of(FlowEstimator estimator, Pulse pulse, Estimate leakMolPerS) {
        Trace ramp = pulse.fill().readings();
        if (ramp.size() < MIN_RAMP_POINTS) {
            return Optional.empty();
        }
        double endS = ramp.timeS(ramp.size() - 1);
        Trace end = ramp.between(
                        Math.min(endS - RAMP_END_SHARE * ramp.durationS(), ramp.timeS(ramp.size() - MIN_RAMP_POINTS)),
                        endS)
                .condensed(1024);
        LineFit line = LineFit.ordinary(end.timesS(), estimator.densitiesMolPerM3(end));
        return Rest.of(estimator, pulse.after(), leakMolPerS, pulse.shutS())
                .map(rest -> of(estimator, pulse, leakMolPerS, line, rest));
    }

    private static Relaxation of(FlowEstimator estimator, Pulse pulse, Estimate leakMolPerS, LineFit ramp, Rest rest) {
        double lagS = estimator.instruments().gaugeResponseS();
        Estimate settled = rest.densityMolPerM3();
        Optional<LineFit> decay = rest.decay(pulse.shutS() + 5 * lagS + pulse.blurS());
        // The time at which the lagging gauge would have shown the final pressure, if the ramp had continued.
        double peakS = pulse.shutS() + (pulse.blurS() == 0 ? lagS : 0);
        double timingUncertaintyS =
                Math.hypot(pulse.blurS() == 0 ? VALVE_DELAY_S : pulse.blurS() + lagS, LAG_UNCERTAINTY_SHARE * lagS);
        if (pulse.blurS() > 0 && decay.isPresent() && -1 / decay.get().slope().value() > 3 * (lagS + pulse.blurS())) {
            // The gauge delays the ramp and the decay equally, so they intersect at the true final pressure.
            for (int step = 0; step < 8; step++) {
                double excess = settled.value() * Math.exp(decay.get().at(peakS).value());
                peakS -= (ramp.at(peakS).value() - settled.value() - excess)
                        / (ramp.slope().value() - excess * decay.get().slope().value());
            }
            timingUncertaintyS = Math.hypot(VALVE_DELAY_S, LAG_UNCERTAINTY_SHARE * (lagS + pulse.blurS()));
        }
        Estimate shut = ramp.at(peakS);
        double wallK = pulse.after().meanWallK();
        double expansivity = estimator.gas().atDensity(settled.value(), wallK).relativeExpansivity();
        var riseK = Estimate.of(
                wallK * (Math.pow(shut.value() / settled.value(), 1 / expansivity) - 1),
                wallK
                        * Math.hypot(
                                Math.hypot(
                                        shut.standardUncertainty(), ramp.slope().value() * timingUncertaintyS),
                                settled.standardUncertainty())
                        / settled.value());
        double openS = peakS - lagS - pulse.fill().startS();
        Optional<Estimate> gainedMol = Rest.of(estimator, pulse.before(), leakMolPerS, pulse.shutS())
                .map(Rest::densityMolPerM3)
                .map(before -> Estimate.of(
                                settled.value() - before.value(),
                                Math.hypot(settled.standardUncertainty(), before.standardUncertainty()))
                        .times(estimator.vessel().volumeM3().value()));
        return new Relaxation(
                riseK,
                decay.map(line -> -1 / line.slope().value()),
                gainedMol,
                shut.value(),
                openS,
                pulse.blurS() == 0 ? earlyS(pulse.fill().readings(), lagS) : 0);
    }

    /**
     * If the flow stopped early, both forms of the relaxation method mistake the missing gas for a thermal effect. The
     * only sign is a last reading that lies below the ramp.
     */
    private static double earlyS(Trace ramp, double lagS) {
        int last = ramp.size() - 1;
        if (last < 2 * LOCAL_POINTS) {
            return 0;
        }
        Trace local = ramp.between(ramp.timeS(last - LOCAL_POINTS), ramp.timeS(last - 3));
        LineFit line = LineFit.ordinary(local.timesS(), local.pressuresPa());
        double shortPa = line.at(ramp.timeS(last)).value() - ramp.pressurePa(last);
        double shortS = shortPa / line.slope().value();
        // The gauge's lag can hide a further shortfall of up to one time constant.
        return shortPa > 5 * Series.noise(ramp.timesS(), ramp.pressuresPa()) && shortS > 0.1 * VALVE_DELAY_S
                ? shortS + lagS
                : 0;
    }
}
