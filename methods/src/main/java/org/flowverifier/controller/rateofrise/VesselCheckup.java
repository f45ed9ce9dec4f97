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

/** Tries a vessel's valves: the purge gas and the pump for most, and the MFC for its own two. */
final class VesselCheckup {
    /** Of the pressure limit. */
    private static final double STEP_SHARE = 0.05;

    private static final double LONGEST_S = 10;
    /** A line that was shut in empties faster than the MFC flows by more than this. */
    private static final double BURST_RATIO = 3;

    private final Config config;
    private final RateOfRiseConfig rig;
    private final Optional<Gas> gas;
    private final Consumer<Check> sheet;
    /** The volume behind each valve that has one. */
    private final Map<Valve, Double> sidesM3 = new EnumMap<>(Valve.class);

    private final double vesselM3;
    private double stepPa;
    private boolean charged;
    private double openingPaPerS;

    VesselCheckup(Config config, Optional<Gas> gas, Consumer<Check> sheet) {
        this.config = config;
        this.gas = gas;
        this.sheet = sheet;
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
                List.of(new Probes(sheet, this::plan)));
    }

    private List<Step<Set<Valve>>> plan(Probes probes, Sample first) {
        double limitPa = Plan.limitPa(config, gas.orElse(rig.plumbing().purgeGas()), first.wallK());
        probes.stayBelow(limitPa);
        stepPa = STEP_SHARE * limitPa;
        Set<Valve> pumping = with(Stream.concat(Stream.of(Valve.VACUUM), sidesM3.keySet().stream())
                .toArray(Valve[]::new));
        List<Step<Set<Valve>>> plan = new ArrayList<>();
        // The bypass stays shut, since it would pump the vessel through an inlet that is stuck open.
        plan.add(probes.rest(Set.of(), move -> judgeSeats(probes, move)));
        plan.add(Step.lasting(pumping, LONGEST_S));
        plan.add(purge(probes, true));
        sidesM3.forEach((valve, sideM3) -> plan.addAll(List.of(
                purge(probes, false), Step.lasting(with(), 3), probes.move(with(valve), 2, from -> -limitPa, move -> {
                    if (charged) {
                        probes.judge(valve, move, -stepPa / 2 * sideM3 / (vesselM3 + sideM3), "the volume behind it");
                    }
                }))));
        plan.add(probes.move(pumping, LONGEST_S, from -> -0.9 * Math.max(1, from.pressurePa()), move -> {
            if (charged || move.from().pressurePa() > 2 * rig.basePressurePa() || probes.noiseBandPa() == 0) {
                probes.judge(Valve.VACUUM, move, -Math.max(1, move.from().pressurePa() / 5), "the pump");
            } else {
                sheet.accept(Check.pass(Check.part(Valve.VACUUM), "The vessel is at its base pressure."));
            }
        }));
        if (gas.isPresent()) {
            plan.addAll(inlet(probes));
            plan.add(probes.move(
                    pumping, LONGEST_S, from -> Math.min(-1, rig.basePressurePa() - from.pressurePa()), move -> {}));
        } else {
            Stream.of(Valve.INLET, Valve.BYPASS)
                    .forEach(valve -> sheet.accept(Check.skipped(Check.part(valve), Probes.NEEDS_GAS)));
        }
        return plan;
    }

    private void judgeSeats(Probes probes, Probes.Move rest) {
        if (rest.risePa() > probes.noiseBandPa() + stepPa / 100 + rest.from().pressurePa() / 100) {
            sheet.accept(
                    Check.fail(
                            Check.part(Valve.INLET),
                            "With the vessel shut, its pressure rises at " + Words.digits(rest.ratePaPerS(), 3)
                                    + " Pa/s. Shut off the gas. If the rise ends, this valve is stuck open; if not, inspect the purge valve and the fittings."));
            probes.giveUp();
        }
    }

    private Step<Set<Valve>> purge(Probes probes, boolean judged) {
        return probes.move(with(Valve.PURGE), LONGEST_S, from -> stepPa, move -> {
            // A vessel that the pump did not empty has no room to show it.
            if (judged && move.from().pressurePa() > stepPa / STEP_SHARE - stepPa && move.risePa() < stepPa / 2) {
                sheet.accept(Check.skipped(Check.part(Valve.PURGE), "The vessel is too full."));
            } else if (judged) {
                probes.judge(Valve.PURGE, move, stepPa / 10, "the purge gas's supply");
            }
            charged = move.risePa() >= 0.9 * stepPa;
        });
    }

    private List<Step<Set<Valve>>> inlet(Probes probes) {
        Set<Valve> filling = Valve.setOf(Valve.INLET);
        return List.of(
                // The gas has cooled under the pump, and its warming would pass for a flow.
                Step.lasting(with(), LONGEST_S),
                probes.move(filling, 1, from -> stepPa, move -> openingPaPerS = move.ratePaPerS()),
                probes.move(filling, LONGEST_S, from -> stepPa, move -> {
                    if (probes.judge(Valve.INLET, move, stepPa / 1000, "that the MFC is flowing")) {
                        sheet.accept(
                                openingPaPerS > BURST_RATIO * move.ratePaPerS() + probes.noiseBandPa()
                                        ? Check.fail(
                                                Check.part(Valve.BYPASS),
                                                "Gas built up in the MFC's line while it was open. Inspect this valve and its line to the pump.")
                                        : Check.pass(Check.part(Valve.BYPASS), "No gas built up in the MFC's line."));
                    }
                }));
    }

    /** The bypass is open while the MFC is not being let in. */
    private Set<Valve> with(Valve... open) {
        return Valve.setOf(Stream.concat(Stream.of(open), gas.map(unused -> Valve.BYPASS).stream())
                .toArray(Valve[]::new));
    }
}
