package org.flowverifier.controller.rateofrise;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.flowverifier.controller.config.Config;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.rateofrise.Chamber;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Heating;
import org.flowverifier.metrology.rateofrise.TubeModel;
import org.flowverifier.metrology.rateofrise.internal.Target;
import org.flowverifier.metrology.rateofrise.internal.ViscousDrop;
import org.flowverifier.metrology.rateofrise.internal.WindowPlan;
import org.flowverifier.metrology.units.Constants;

/**
 * The vessel, the pressures and the times for a run at an expected flow.
 *
 * @param start the gas as a fill begins
 * @param fitFromPa where the fit should begin. It is above the start if the fill has to climb there
 * @param leftPa what the vessel is pumped down to at the end: where the next run at this flow would best begin
 * @param ratePaPerS how fast the pressure should rise
 * @param limitPa where a fill ends at the latest
 * @param floor the expanded uncertainty of the rig's own terms, as a share of the flow
 * @param durationS the span to fit, if the user chose it
 */
record Plan(
        boolean partitionOpen,
        FlowEstimator estimator,
        GasState start,
        double fitFromPa,
        double leftPa,
        double flowMolPerS,
        double ratePaPerS,
        double limitPa,
        Target target,
        double floor,
        Optional<Double> durationS) {
    static final double SHORTEST_LEAK_CHECK_S = 2;
    /** Of a run's time, for what comes before and after its fill. */
    static final double BESIDE_THE_FILL_S = 30;
    /** Long enough for a burst to have passed, after a slow valve. */
    static final double SHORT_FILL_S = 0.9;
    /** A fill that rises this far has averaged out the noise of a usual gauge. */
    static final double USUAL_RISE_PA = 2500;

    /** Long enough to show whether the flow is steady. */
    private static final double SHORTEST_FIT_S = 6;
    /** A rise that stands well clear of a usual gauge's noise and steps. */
    private static final double SHORTEST_RISE_PA = 400;
    /** Up to here a leak from the room has nine tenths of its rate under vacuum, so the leak check needs no lower pressure. */
    private static final double HIGHEST_LEAK_CHECK_PA = 0.1 * Constants.ATMOSPHERE_PA;

    private static final double LONGEST_CLIMB_S = 60;

    /**
     * The first vessel, unless the user chose, or the flow would overheat it or fill it too soon.
     *
     * @param heldPa the pressure of the test gas that the vessel holds; 0 if it may hold another
     */
    static Plan choose(KnownRig known, double flowMolPerS, double wallK, double heldPa) {
        Plan first = of(known, flowMolPerS, wallK, heldPa, false);
        boolean suits = !(first.heating() instanceof TubeModel tube
                        && tube.responseFactor() > TubeModel.VALIDATED_RESPONSE_FACTOR)
                && first.start.pressurePa()
                                + first.ratePaPerS * (first.rampS() + first.shortestFitS(first.start.pressurePa()))
                        <= first.limitPa;
        return known.request.partitionOpen().orElse(!suits) && known.rig.hasPartition()
                ? of(known, flowMolPerS, wallK, heldPa, true)
                : first;
    }

    /** Short of the vessel's limit, the gauge's, and condensation. */
    static double limitPa(Config config, Gas gas, double wallK) {
        double rigPa = Math.min(
                config.rateOfRise().maxPressurePa(),
                config.gauge().calibration().fullScalePa());
        return 0.95 * Math.min(rigPa, 0.8 * gas.saturationPressurePa(wallK));
    }

    /** The most that a vessel may hold as a run begins. */
    static double highestStartPa(double limitPa) {
        return Math.min(HIGHEST_LEAK_CHECK_PA, limitPa / 4);
    }

    private static Plan of(KnownRig known, double flowMolPerS, double wallK, double heldPa, boolean partitionOpen) {
        FlowEstimator estimator = known.estimator(partitionOpen);
        Gas gas = estimator.gas();
        double ratePaPerS = flowMolPerS * Constants.GAS_CONSTANT_J_PER_MOL_K * wallK / estimator.filledM3();
        // The MFC may give less than it should, and then unchokes the nozzle sooner.
        double atInletPa = Math.min(
                limitPa(known.config, gas, wallK), 0.9 * estimator.fittings().unchokingPa(gas, wallK, flowMolPerS));
        // The gauge may be at the far end of a tube, where the pressure is lowest.
        double limitPa = atInletPa
                - Math.min(
                        atInletPa / 2,
                        ViscousDrop.of(estimator.vessel(), gas, wallK).endToEndPa(atInletPa, ratePaPerS));
        double basePa = known.rig.basePressurePa();
        double lowestPa = known.rig.isChamber() && !known.rig.fixedStart()
                ? Math.min(limitPa / 4, Chamber.startPressurePa(flowMolPerS))
                : basePa;
        if (limitPa < 1.5 * lowestPa || limitPa < 100 * known.rig.plumbing().ultimatePa()) {
            throw new InputException("At this flow the nozzle unchokes, or the tube's inlet is at its limit, near "
                    + Words.digits(limitPa, 2)
                    + " Pa, which leaves no room for a fill. Fit a smaller nozzle, or lower base_pressure.");
        }
        Target target = known.target();
        double floor =
                Target.floor(known.estimatorAt(flowMolPerS, partitionOpen), gas.at(lowestPa, wallK), flowMolPerS);
        Optional<Double> durationS = known.request.durationS();
        double keptPa = known.rig.fixedStart() || !VesselTask.of(known.request).plansWindow()
                ? lowestPa
                : highestStartPa(limitPa);
        double clearS = SHORTEST_RISE_PA
                / ratePaPerS
                * Math.min(1, new Target(Optional.empty()).spare(floor) / target.spare(floor));
        double usualS = usualFitS(ratePaPerS);
        var times = new WindowPlan.Times(
                durationS.orElse(Math.max(SHORTEST_FIT_S, Math.min(usualS, clearS))),
                durationS.orElse(Math.max(usualS, target.longestS(floor) - BESIDE_THE_FILL_S)),
                LONGEST_CLIMB_S);
        DoubleUnaryOperator fromPa = holdsPa -> known.rig.isChamber()
                ? lowestPa
                : WindowPlan.choose(
                                estimator,
                                wallK,
                                ratePaPerS,
                                target.spare(floor),
                                new WindowPlan.Pressures(lowestPa, holdsPa, keptPa, limitPa),
                                times)
                        .fromPa();
        double fitFromPa = fromPa.applyAsDouble(heldPa);
        return new Plan(
                partitionOpen,
                estimator,
                gas.at(Math.max(lowestPa, Math.min(fitFromPa, Math.min(heldPa, keptPa))), wallK),
                fitFromPa,
                Math.max(basePa, Math.min(keptPa, fromPa.applyAsDouble(keptPa))),
                flowMolPerS,
                ratePaPerS,
                limitPa,
                target,
                floor,
                durationS);
    }

    /** The same, for a fill from another pressure. */
    Plan from(double startPa) {
        return new Plan(
                partitionOpen,
                estimator,
                estimator.gas().at(startPa, start.temperatureK()),
                Math.max(startPa, fitFromPa),
                leftPa,
                flowMolPerS,
                ratePaPerS,
                limitPa,
                target,
                floor,
                durationS);
    }

    /** Pumping cools the gas, and its rewarming would pass for a leak. */
    double restS() {
        return estimator.restTimeS(start.pressurePa(), start.temperatureK());
    }

    double longestLeakCheckS() {
        return Math.max(3, Math.min(1800, 2000 / ratePaPerS));
    }

    /** The start of a fill that is not fitted. */
    double rampS() {
        // A flow far past the tube model has no settling time. The pressure limit ends its fill.
        return heating() instanceof TubeModel tube && tube.responseFactor() >= 0.5
                ? 0
                : estimator.settlingTimeS(start, flowMolPerS);
    }

    /** From the start of a fill to that of its fit. */
    double climbS() {
        return Math.max(rampS(), (fitFromPa - start.pressurePa()) / ratePaPerS);
    }

    /** For a fill from this pressure. A smaller rise would magnify the drift of the gauge and of the wall. */
    double shortestFitS(double startPa) {
        double risePa = WindowPlan.PLANNED_RISE_SHARE * (startPa + ratePaPerS * rampS());
        return durationS.orElse(Math.max(SHORTEST_FIT_S, Math.min(longestFitS(), risePa / ratePaPerS)));
    }

    double usualFitS() {
        return durationS.orElse(usualFitS(ratePaPerS));
    }

    double longestFitS() {
        return durationS.orElse(Math.max(usualFitS(), target.longestS(floor) - BESIDE_THE_FILL_S));
    }

    private static double usualFitS(double ratePaPerS) {
        return Math.max(10, Math.min(3600, USUAL_RISE_PA / ratePaPerS));
    }

    private Heating heating() {
        return estimator.heating(start, flowMolPerS);
    }
}
