package org.flowverifier.metrology.rateofrise.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.units.Constants;

/**
 * The pressures between which a tube is fitted. A higher window loses less to the viscous drop and to the wall, but takes longer
 * to climb to, and needs a larger rise. Of the windows that leave room in the budget, this is the one that is over soonest. If
 * none does, it is the one with the least uncertainty.
 *
 * @param fromPa where the fit begins
 * @param fitS how long it should take. Noise and wander are not known beforehand, and may make it longer
 */
public record WindowPlan(double fromPa, double fitS) {
    /** A smaller rise than this share of the starting pressure magnifies any drift of the gauge or the wall too much. */
    public static final double LEAST_RISE_SHARE = 0.2;

    /** A little more is planned, since the first readings are left out and the flow may be low. */
    public static final double PLANNED_RISE_SHARE = 1.25 * LEAST_RISE_SHARE;
    /** Where time allows no such rise, this is set against each further time that the starting pressure holds it. */
    private static final double SMALL_RISE_COST = 2e-4;
    /** Of the spare uncertainty. The rest is for noise and wander. */
    private static final double PLANNED_PART = 0.5;
    /** What a pump-down costs: it cools the gas and stirs the wall, and each factor e in pressure takes time. */
    private static final double PUMPING_S = 10;

    private static final double PUMPING_S_PER_E = 2;
    private static final double GRID_FACTOR = 1.15;

    /**
     * The pressures that bound a window.
     *
     * @param lowestPa the base pressure
     * @param heldPa what the vessel holds and may keep
     * @param highestKeptPa the most that it may hold for the leak check
     * @param highestPa where a fill ends at the latest
     */
    public record Pressures(double lowestPa, double heldPa, double highestKeptPa, double highestPa) {}

    /** The fit's shortest and longest time, and the longest climb before it. */
    public record Times(double shortestS, double longestS, double longestClimbS) {}

    private record Candidate(WindowPlan window, double uncertainty, double totalS) {}

    /** The rate is the pressure's, and the spare uncertainty is a standard one, as a share of the flow. */
    public static WindowPlan choose(
            FlowEstimator estimator, double wallK, double ratePaPerS, double spare, Pressures limits, Times times) {
        ViscousDrop drop = ViscousDrop.of(estimator.vessel(), estimator.gas(), wallK);
        double stickingPa = estimator.gas().isPolar()
                ? Adsorption.assumedMol(estimator.vessel())
                        * Constants.GAS_CONSTANT_J_PER_MOL_K
                        * wallK
                        / estimator.filledM3()
                : 0;
        double keptPa = Math.max(limits.lowestPa, Math.min(limits.heldPa, limits.highestKeptPa));
        List<Candidate> candidates = new ArrayList<>();
        for (double fromPa : starts(limits, keptPa)) {
            double climbS = Math.max(0, fromPa - keptPa) / ratePaPerS;
            double pumpS = fromPa < keptPa ? PUMPING_S + PUMPING_S_PER_E * Math.log(keptPa / fromPa) : 0;
            double longestS = Math.min(times.longestS, (limits.highestPa - fromPa) / ratePaPerS);
            double fitS = Math.max(times.shortestS, Math.min(longestS, PLANNED_RISE_SHARE * fromPa / ratePaPerS));
            for (; fitS <= longestS && climbS <= times.longestClimbS; fitS *= GRID_FACTOR) {
                double risePa = ratePaPerS * fitS;
                double uncertainty = Math.hypot(
                        Math.hypot(
                                drop.uncertainty(drop.inletShare(fromPa, fromPa + risePa, ratePaPerS)),
                                stickingPa * Math.log1p(risePa / fromPa) / risePa),
                        Math.hypot(
                                Math.sqrt(2) * estimator.instruments().gaugePa() / risePa,
                                SMALL_RISE_COST * Math.max(0, fromPa / risePa - 1 / PLANNED_RISE_SHARE)));
                candidates.add(new Candidate(
                        new WindowPlan(fromPa, fitS),
                        Math.max(uncertainty, PLANNED_PART * spare),
                        pumpS + climbS + fitS));
            }
        }
        return candidates.stream()
                .min(Comparator.comparingDouble(Candidate::uncertainty).thenComparingDouble(Candidate::totalS))
                .map(Candidate::window)
                .orElse(new WindowPlan(limits.lowestPa, times.shortestS));
    }

    /** The pressure that is held is among them, and so is the lowest. */
    private static List<Double> starts(Pressures limits, double keptPa) {
        List<Double> starts = new ArrayList<>();
        for (double pressurePa = keptPa; pressurePa < limits.highestPa; pressurePa *= GRID_FACTOR) {
            starts.add(pressurePa);
        }
        for (double pressurePa = keptPa / GRID_FACTOR; pressurePa > limits.lowestPa; pressurePa /= GRID_FACTOR) {
            starts.add(pressurePa);
        }
        starts.add(limits.lowestPa);
        return starts;
    }
}
