package org.flowverifier.controller.rateofrise;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.RateOfRiseConfig;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.procedure.Checkup;
import org.flowverifier.controller.procedure.internal.PressureChange;
import org.flowverifier.controller.procedure.internal.SelfTestSequence;
import org.flowverifier.controller.procedure.internal.State;
import org.flowverifier.controller.procedure.internal.ValveResponseCheck;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;

/**
 * Judges a vessel's valves by their effect on the pressure, in the states of {@link VesselSelfTestState}. The inlet and
 * the bypass need the MFC; the others do not.
 */
final class VesselSelfTest {
    /** A share of the pressure limit: a step that is clear of the noise, and leaves room for several more. */
    static final double STEP_SHARE = 0.05;
    /** A share of a step or of the pressure. A change of this share counts as complete. */
    static final double COMPLETE_SHARE = 0.9;
    /** No smaller fall is asked of the pump, since it would be lost in the noise. */
    static final double LEAST_FALL_PA = 1;

    /** A line that was shut in empties into the vessel this many times faster than the MFC flows. */
    private static final double BURST_RATIO = 3;
    /** A working pump removes at least this share of the gas. */
    private static final double LEAST_PUMPED_SHARE = 0.2;
    /** Below this many times the base pressure, the vessel is too empty to show the pump working. */
    private static final double EMPTY_BASE_PRESSURES = 2;
    /** A share of the expected change: halfway between a valve that opens and one that does not. */
    private static final double PASS_SHARE = 0.5;
    /** A share of a step. Even a weak supply of purge gas gives this much. */
    private static final double LEAST_PURGE_SHARE = 0.1;
    /** A share of a step. Even a small MFC gives this much. */
    private static final double LEAST_INLET_SHARE = 0.001;
    /** A share of a step and of the pressure. A shut vessel may rise this much as its gas settles. */
    private static final double SETTLING_RISE_SHARE = 0.01;

    final ValveResponseCheck response;

    private final Config config;
    private final RateOfRiseConfig rig;
    private final Optional<Gas> gas;
    private final Consumer<Check> report;
    /** The volume behind each valve that has one. */
    private final Map<Valve, Double> sidesM3 = new EnumMap<>(Valve.class);

    private final double vesselM3;
    private double limitPa;
    private double stepPa;
    private boolean leaking;
    private boolean charged;
    private double openingPaPerS;

    VesselSelfTest(Config config, Optional<Gas> gas, Consumer<Check> report) {
        this.config = config;
        this.gas = gas;
        this.report = report;
        response = new ValveResponseCheck(report);
        rig = config.rateOfRise();
        vesselM3 = rig.vessel(false).volumeM3().value();
        if (rig.hasPartition()) {
            sidesM3.put(Valve.PARTITION, rig.vessel(true).volumeM3().value() - vesselM3);
        }
        rig.plumbing().referenceM3().ifPresent(volume -> sidesM3.put(Valve.EXPANSION, volume.value()));
    }

    Checkup checkup() {
        return new Checkup(
                Stream.concat(
                                Stream.of(Valve.INLET, Valve.BYPASS, Valve.VACUUM, Valve.PURGE),
                                sidesM3.keySet().stream())
                        .map(Check::part)
                        .toList(),
                List.of(new SelfTestSequence(VesselSelfTestState.TABLE, this, response)));
    }

    boolean hasGas() {
        return gas.isPresent();
    }

    /** Whether the partition valve or the expansion valve is fitted. */
    boolean has(Valve sideValve) {
        return sidesM3.containsKey(sideValve);
    }

    boolean isLeaking() {
        return leaking;
    }

    double limitPa() {
        return limitPa;
    }

    double basePa() {
        return rig.basePressurePa();
    }

    void begin(Sample first) {
        limitPa = FillPlan.limitPa(config, gas.orElse(rig.plumbing().purgeGas()), first.wallK());
        response.stayBelow(limitPa);
        stepPa = STEP_SHARE * limitPa;
        if (!hasGas()) {
            Stream.of(Valve.INLET, Valve.BYPASS)
                    .forEach(valve -> report.accept(Check.skipped(Check.part(valve), ValveResponseCheck.NEEDS_GAS)));
        }
    }

    /** The exit condition of a state that lets in one step of gas. */
    State.Exit watchStep(Sample entry) {
        return response.watchRise(entry, stepPa);
    }

    void judgeSeal(Sample last) {
        PressureChange change = response.changeUntil(last);
        leaking = change.risePa()
                > response.noiseBandPa()
                        + SETTLING_RISE_SHARE * (stepPa + change.from().pressurePa());
        if (leaking) {
            report.accept(
                    Check.fail(
                            Check.part(Valve.INLET),
                            "With the vessel shut, its pressure rises at " + Words.digits(change.ratePaPerS(), 3)
                                    + " Pa/s. Shut off the gas. If the rise ends, this valve is stuck open; if not, inspect the purge valve and the fittings."));
        }
    }

    void noteCharge(Sample last) {
        charged = response.changeUntil(last).risePa() >= COMPLETE_SHARE * stepPa;
    }

    void judgePurge(Sample last) {
        PressureChange change = response.changeUntil(last);
        // If the pump did not empty the vessel, there is no room for the purge gas to raise the pressure.
        if (change.from().pressurePa() > limitPa - stepPa && change.risePa() < PASS_SHARE * stepPa) {
            report.accept(Check.skipped(Check.part(Valve.PURGE), "The vessel is too full."));
        } else {
            response.judge(Valve.PURGE, change, LEAST_PURGE_SHARE * stepPa, "the purge gas's supply");
        }
    }

    /** Without a charge there is no gas to expand, so the valve is not judged. */
    void judgeSideVolume(Valve valve, Sample last) {
        if (charged) {
            double sideM3 = Objects.requireNonNull(sidesM3.get(valve));
            response.judge(
                    valve,
                    response.changeUntil(last),
                    -PASS_SHARE * stepPa * sideM3 / (vesselM3 + sideM3),
                    "the volume behind it");
        }
    }

    void judgeVacuum(Sample last) {
        PressureChange change = response.changeUntil(last);
        double fromPa = change.from().pressurePa();
        if (charged || fromPa > EMPTY_BASE_PRESSURES * basePa() || response.noiseBandPa() == 0) {
            response.judge(Valve.VACUUM, change, -Math.max(LEAST_FALL_PA, LEAST_PUMPED_SHARE * fromPa), "the pump");
        } else {
            report.accept(Check.pass(Check.part(Valve.VACUUM), "The vessel is at its base pressure."));
        }
    }

    void noteOpeningRate(Sample last) {
        openingPaPerS = response.changeUntil(last).ratePaPerS();
    }

    /** If the bypass did not open, gas built up in the MFC's line and came as a burst when the inlet opened. */
    void judgeInletAndBypass(Sample last) {
        PressureChange change = response.changeUntil(last);
        if (response.judge(Valve.INLET, change, LEAST_INLET_SHARE * stepPa, "that the MFC is flowing")) {
            report.accept(
                    openingPaPerS > BURST_RATIO * change.ratePaPerS() + response.noiseBandPa()
                            ? Check.fail(
                                    Check.part(Valve.BYPASS),
                                    "Gas built up in the MFC's line while it was open. Inspect this valve and its line to the pump.")
                            : Check.pass(Check.part(Valve.BYPASS), "No gas built up in the MFC's line."));
        }
    }
}
