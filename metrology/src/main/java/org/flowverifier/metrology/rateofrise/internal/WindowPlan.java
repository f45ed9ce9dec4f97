package org.flowverifier.metrology.rateofrise.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.units.Constants;

/**
 * Plans the pressure window in which a tube's fill is fitted. A higher window suffers less from the viscous drop and
 * adsorption, but takes longer to reach and needs a larger rise. The plan is the quickest window that leaves room in
 * the budget or, if there is none, the window with the smallest uncertainty.
 *
 * @param fromPa the pressure at which the fit begins
 */
public record WindowPlan(double fromPa) {
    /**
     * A rise below this fraction of the starting pressure magnifies any drift of the gauge or the wall's temperature
     * too much.
     */
    public static final double LEAST_RISE_SHARE = 0.2;

    /** A slightly larger rise is planned, because the first readings are left out and the flow may be below nominal. */
    public static final double PLANNED_RISE_SHARE = 1.25 * LEAST_RISE_SHARE;
    /**
     * If there is no time for the planned rise, this penalty applies per unit by which the ratio of starting pressure
     * to rise exceeds its planned value.
     */
    private static final double SMALL_RISE_COST = 2e-4;
    /** The fraction of the spare uncertainty that the window may use. The rest is reserved for noise and wander. */
    private static final double PLANNED_PART = 0.5;
    /**
     * The time cost of a pump-down: a fixed part, because it cools the gas and starts desorption, and a part per factor
     * of e in pressure.
     */
    private static final double PUMPING_S = 10;

    private static final double PUMPING_S_PER_E = 2;
    private static final double GRID_FACTOR = 1.15;

    /**
     * The pressures that bound a window.
     *
     * @param lowestPa the base pressure
     * @param heldPa the pressure now in the vessel, which need not be pumped away
     * @param highestKeptPa the highest pressure that is allowed during the leak check
     * @param highestPa the pressure at which a fill must end
     */
    public record Pressures(double lowestPa, double heldPa, double highestKeptPa, double highestPa) {}

    /**
     * The shortest and longest duration of the fit, and the longest time allowed for reaching its starting pressure.
     */
    public record Times(double shortestS, double longestS, double longestClimbS) {}

    private record Candidate(WindowPlan window, double uncertainty, double totalS) {}

    /** {@code spare} is the standard uncertainty that the run's own terms may have, as a fraction of the flow. */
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
                        new WindowPlan(fromPa), Math.max(uncertainty, PLANNED_PART * spare), pumpS + climbS + fitS));
            }
        }
        return candidates.stream()
                .min(Comparator.comparingDouble(Candidate::uncertainty).thenComparingDouble(Candidate::totalS))
                .map(Candidate::window)
                .orElse(new WindowPlan(limits.lowestPa));
    }

    /** The candidate starting pressures. They include the pressure already in the vessel, and the base pressure. */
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
