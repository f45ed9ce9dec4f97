package org.flowverifier.controller.rateofrise;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.RateOfRiseConfig;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.procedure.Checkup;
import org.flowverifier.controller.procedure.Probes;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;

/** Tests a vessel's valves by their effect on the pressure. The inlet and the bypass need the MFC; the others do not. */
final class VesselSelfTest {
    /** A share of the pressure limit: a step that is clear of the noise, and leaves room for several more. */
    private static final double STEP_SHARE = 0.05;
    /** A working valve moves the pressure well within this time. */
    private static final double LONGEST_S = 10;
    /** The gas settles for this long before a side volume is opened. */
    private static final double SETTLING_S = 3;
    /** A side volume reaches the vessel's pressure within this time. */
    private static final double EQUALISING_S = 2;
    /** A burst from the MFC's line comes within this time of opening the inlet. */
    private static final double BURST_S = 1;
    /** A line that was shut in empties into the vessel this many times faster than the MFC flows. */
    private static final double BURST_RATIO = 3;
    /** A share of a step or of the pressure. A change of this share counts as complete. */
    private static final double COMPLETE_SHARE = 0.9;
    /** No smaller fall is asked of the pump, since it would be lost in the noise. */
    private static final double LEAST_FALL_PA = 1;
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

    private final Config config;
    private final RateOfRiseConfig rig;
    private final Optional<Gas> gas;
    private final Consumer<Check> report;
    /** The volume behind each valve that has one. */
    private final Map<Valve, Double> sidesM3 = new EnumMap<>(Valve.class);

    private final double vesselM3;
    private double stepPa;
    private boolean charged;
    private double openingPaPerS;

    VesselSelfTest(Config config, Optional<Gas> gas, Consumer<Check> report) {
        this.config = config;
        this.gas = gas;
        this.report = report;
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
                List.of(new Probes(report, this::plan)));
    }

    private List<Step<Set<Valve>>> plan(Probes probes, Sample first) {
        double limitPa = FillPlan.limitPa(config, gas.orElse(rig.plumbing().purgeGas()), first.wallK());
        probes.stayBelow(limitPa);
        stepPa = STEP_SHARE * limitPa;
        Set<Valve> pumping = withBypass(Stream.concat(Stream.of(Valve.VACUUM), sidesM3.keySet().stream())
                .toArray(Valve[]::new));
        List<Step<Set<Valve>>> plan = new ArrayList<>();
        // The bypass stays shut, since it would pump the vessel through an inlet that is stuck open.
        plan.add(probes.rest(Set.of(), move -> checkValvesSeal(probes, move)));
        plan.add(Step.lasting(pumping, LONGEST_S));
        plan.add(purge(probes, true));
        sidesM3.forEach((valve, sideM3) -> plan.addAll(List.of(
                purge(probes, false),
                Step.lasting(withBypass(), SETTLING_S),
                probes.move(withBypass(valve), EQUALISING_S, from -> -limitPa, move -> {
                    if (charged) {
                        probes.judge(
                                valve,
                                move,
                                -PASS_SHARE * stepPa * sideM3 / (vesselM3 + sideM3),
                                "the volume behind it");
                    }
                }))));
        plan.add(probes.move(
                pumping, LONGEST_S, from -> -COMPLETE_SHARE * Math.max(LEAST_FALL_PA, from.pressurePa()), move -> {
                    if (charged
                            || move.from().pressurePa() > EMPTY_BASE_PRESSURES * rig.basePressurePa()
                            || probes.noiseBandPa() == 0) {
                        probes.judge(
                                Valve.VACUUM,
                                move,
                                -Math.max(
                                        LEAST_FALL_PA,
                                        LEAST_PUMPED_SHARE * move.from().pressurePa()),
                                "the pump");
                    } else {
                        report.accept(Check.pass(Check.part(Valve.VACUUM), "The vessel is at its base pressure."));
                    }
                }));
        if (gas.isPresent()) {
            plan.addAll(inlet(probes));
            plan.add(probes.move(
                    pumping,
                    LONGEST_S,
                    from -> Math.min(-LEAST_FALL_PA, rig.basePressurePa() - from.pressurePa()),
                    move -> {}));
        } else {
            Stream.of(Valve.INLET, Valve.BYPASS)
                    .forEach(valve -> report.accept(Check.skipped(Check.part(valve), Probes.NEEDS_GAS)));
        }
        return plan;
    }

    private void checkValvesSeal(Probes probes, Probes.Move rest) {
        if (rest.risePa()
                > probes.noiseBandPa()
                        + SETTLING_RISE_SHARE * (stepPa + rest.from().pressurePa())) {
            report.accept(
                    Check.fail(
                            Check.part(Valve.INLET),
                            "With the vessel shut, its pressure rises at " + Words.digits(rest.ratePaPerS(), 3)
                                    + " Pa/s. Shut off the gas. If the rise ends, this valve is stuck open; if not, inspect the purge valve and the fittings."));
            probes.giveUp();
        }
    }

    private Step<Set<Valve>> purge(Probes probes, boolean judged) {
        return probes.move(withBypass(Valve.PURGE), LONGEST_S, from -> stepPa, move -> {
            // If the pump did not empty the vessel, there is no room for the purge gas to raise the pressure.
            if (judged
                    && move.from().pressurePa() > stepPa / STEP_SHARE - stepPa
                    && move.risePa() < PASS_SHARE * stepPa) {
                report.accept(Check.skipped(Check.part(Valve.PURGE), "The vessel is too full."));
            } else if (judged) {
                probes.judge(Valve.PURGE, move, LEAST_PURGE_SHARE * stepPa, "the purge gas's supply");
            }
            charged = move.risePa() >= COMPLETE_SHARE * stepPa;
        });
    }

    private List<Step<Set<Valve>>> inlet(Probes probes) {
        Set<Valve> filling = Valve.setOf(Valve.INLET);
        return List.of(
                // The gas has cooled under the pump, and its warming would be mistaken for a flow.
                Step.lasting(withBypass(), LONGEST_S),
                probes.move(filling, BURST_S, from -> stepPa, move -> openingPaPerS = move.ratePaPerS()),
                probes.move(filling, LONGEST_S, from -> stepPa, move -> {
                    if (probes.judge(Valve.INLET, move, LEAST_INLET_SHARE * stepPa, "that the MFC is flowing")) {
                        report.accept(
                                openingPaPerS > BURST_RATIO * move.ratePaPerS() + probes.noiseBandPa()
                                        ? Check.fail(
                                                Check.part(Valve.BYPASS),
                                                "Gas built up in the MFC's line while it was open. Inspect this valve and its line to the pump.")
                                        : Check.pass(Check.part(Valve.BYPASS), "No gas built up in the MFC's line."));
                    }
                }));
    }

    /** Adds the bypass if a gas is connected, so that the MFC flows to the pump while the inlet is shut. */
    private Set<Valve> withBypass(Valve... open) {
        return Valve.setOf(Stream.concat(Stream.of(open), gas.map(unused -> Valve.BYPASS).stream())
                .toArray(Valve[]::new));
    }
}
