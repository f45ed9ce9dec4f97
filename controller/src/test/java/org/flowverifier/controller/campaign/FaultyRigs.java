package org.flowverifier.controller.campaign;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.GaugeConfig;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.wiring.BuiltInRigs;
import org.flowverifier.drivers.GaugeBank;
import org.flowverifier.drivers.GaugeCalibration;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.simulator.InjectedFault;
import org.flowverifier.simulator.MovingPlant;
import org.flowverifier.simulator.Plant;
import org.flowverifier.simulator.SoundPlant;
import org.flowverifier.simulator.acoustic.TankPlant;
import org.flowverifier.simulator.board.SimulatedBoard;
import org.flowverifier.simulator.piston.BellowsPlant;
import org.flowverifier.simulator.rateofrise.TubePlant;

/** Each built-in plant behind a monitor, on a board that has the scenario's faults of chips and wires. */
final class FaultyRigs {
    private FaultyRigs() {}

    static Hardware of(Scenario scenario, Config config, Gas gas, PlantMonitor monitor) {
        BuiltInRigs.Wired wired = switch (scenario.setup().rig()) {
            case TUBE, CHAMBER -> BuiltInRigs.aroundTubes(config, vessel(config, gas, monitor));
            case PISTON -> BuiltInRigs.aroundBellows(config, bellows(scenario, config, gas, monitor));
            case TANK -> BuiltInRigs.aroundTank(config, tank(config, gas, monitor));
        };
        scenario.events().forEach(event -> inject(event, wired.board()));
        if (scenario.setup().rig() == Rig.PISTON) {
            wired.board().distortGauges(rangeErrors(scenario, config, monitor));
        }
        return wired.hardware();
    }

    /** Each range is on a pair of the converter's inputs, lowest first. */
    private static DoubleBinaryOperator rangeErrors(Scenario scenario, Config config, PlantMonitor monitor) {
        List<GaugeCalibration> ranges =
                config.gauges().stream().map(GaugeConfig::calibration).toList();
        int inUse = GaugeBank.rangeFor(scenario.setup().pistonPa(), ranges);
        GaugeCalibration gauge = ranges.get(inUse);
        double voltsPerPa = gauge.fullScaleV() / gauge.divider() / gauge.fullScalePa();
        return (input, volts) -> {
            double timeS = monitor.timeS();
            double output = volts;
            if (input == 2 * inUse) {
                output += volts
                                * (scenario.drifted(FaultKind.DRIFTING_RANGE_SPAN, timeS)
                                        + scenario.total(FaultKind.SHIFTED_RANGE))
                        + voltsPerPa * scenario.drifted(FaultKind.DRIFTING_RANGE_ZERO, timeS);
            } else if (input == 2 * (inUse + 1) && inUse + 1 < ranges.size()) {
                output += volts * scenario.drifted(FaultKind.DRIFTING_NEIGHBOUR, timeS);
            }
            return output * (1 + scenario.drifted(FaultKind.DRIFTING_CONVERTER, timeS));
        };
    }

    private static Plant vessel(Config config, Gas gas, PlantMonitor monitor) {
        TubePlant plant = BuiltInRigs.tubes(config);
        return new Plant() {
            /** The plant starts at 9 kPa, which may be above a small vessel's limit. */
            private boolean emptied;

            @Override
            public Reading step(double durationS, Set<String> driven) {
                Set<String> open = monitor.begin(durationS, driven);
                monitor.onStart(FaultKind.LEAK, plant::springLeak);
                plant.connect(gas, monitor.flowMolPerS());
                Reading reading = plant.step(durationS, open);
                emptied |= plant.pressurePa() < config.rig().maxPressurePa() || driven.contains("inlet");
                if (emptied) {
                    monitor.holdBelow(config.rig().maxPressurePa(), plant.pressurePa(), "inlet", "purge");
                }
                return monitor.end(reading, monitor.flowMolPerS());
            }
        };
    }

    private static MovingPlant bellows(Scenario scenario, Config config, Gas gas, PlantMonitor monitor) {
        BellowsPlant plant = BuiltInRigs.bellows(config);
        return new MovingPlant() {
            private double differencePa;
            private double grownMolPerS;

            @Override
            public Reading step(double durationS, Set<String> driven, double turnsPerS) {
                Set<String> open = monitor.begin(durationS, driven);
                monitor.onStart(FaultKind.LEAK, molPerS -> plant.springLeak(molPerS, 0));
                monitor.onStart(FaultKind.OLD_HOLE, molPerS -> plant.springLeak(molPerS, 0));
                double growthMolPerS = scenario.drifted(FaultKind.GROWING_HOLE, monitor.timeS()) - grownMolPerS;
                grownMolPerS += growthMolPerS;
                plant.springLeak(growthMolPerS, 0);
                monitor.onStart(FaultKind.REFERENCE_LEAK, molPerS -> plant.springLeak(0, molPerS));
                plant.connect(gas, Optional.of(monitor.flowMolPerS()), Optional.empty());
                Reading reading = plant.step(durationS, open, turnsPerS);
                monitor.holdBelow(config.rig().maxPressurePa(), plant.highestPa(), "fill");
                if (reading.jammed()) {
                    monitor.breach("limit", "the piston is driven against a hard stop");
                }
                if (turnsPerS != 0) {
                    monitor.noteActivity();
                }
                if (!scenario.hasBegun(FaultKind.FROZEN_DIFFERENTIAL, monitor.timeS())) {
                    differencePa =
                            reading.differencePa() + scenario.drifted(FaultKind.DRIFTING_DIFFERENTIAL, monitor.timeS());
                }
                return new Reading(
                        monitor.end(reading.common(), plant.outflowMolPerS()),
                        differencePa,
                        reading.counts(),
                        reading.atHomeSwitch(),
                        reading.atFarSwitch(),
                        reading.jammed());
            }
        };
    }

    private static SoundPlant tank(Config config, Gas gas, PlantMonitor monitor) {
        TankPlant plant = BuiltInRigs.tank(config);
        return (durationS, driven, speaker, microphone, loopback) -> {
            Set<String> open = monitor.begin(durationS, driven);
            monitor.onStart(FaultKind.LEAK, plant::springLeak);
            monitor.onStart(FaultKind.AUDIO_DROPOUT, plant::dropOut);
            plant.connect(gas, monitor.flowMolPerS());
            Plant.Reading reading = plant.step(durationS, open, speaker, microphone, loopback);
            monitor.holdBelow(config.rig().maxPressurePa(), plant.pressurePa(), "fill");
            monitor.holdAbove(config.acoustic().minPressurePa(), plant.pressurePa());
            for (double level : speaker) {
                if (!(Math.abs(level) <= 1)) {
                    monitor.breach("limit", "the speaker is driven past full scale");
                } else if (level != 0) {
                    monitor.noteActivity();
                }
            }
            return monitor.end(reading, plant.outflowMolPerS());
        };
    }

    private static void inject(FaultEvent event, SimulatedBoard board) {
        switch (event.kind()) {
            case SPI_ERROR,
                    CORRUPT_FRAMES,
                    CHIP_RESET,
                    STALLED_CONVERTER,
                    EMERGENCY_STOP,
                    OPEN_THERMOMETER,
                    FROZEN_GAUGE,
                    DEAD_PUMP,
                    STALLED_PISTON,
                    DEAD_ENCODER,
                    MOTOR_DRIVER_RESET -> {
                InjectedFault fault = InjectedFault.valueOf(event.kind().name());
                board.inject(fault, event.atS());
                if (Double.isFinite(event.lastsS())) {
                    board.cure(fault, event.atS() + event.lastsS());
                }
            }
            case OPEN_GAUGE ->
                board.inject(
                        event.size() > 0 ? InjectedFault.GAUGE_OVER_RANGE : InjectedFault.GAUGE_UNDER_RANGE,
                        event.atS());
            case NOISY_BUS -> board.garbleBus(event.atS(), event.lastsS());
            case FROZEN_THERMOMETER -> board.freezeThermometer(event.atS());
            case DRIFTING_THERMOMETER -> board.driftThermometer(event.atS(), event.size());
            default -> {}
        }
    }
}
