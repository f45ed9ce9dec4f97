package org.flowverifier.controller.methods.internal.piston;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.internal.RigSettings;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.internal.Demo;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.methods.internal.SimulatedRig;
import org.flowverifier.controller.methods.internal.TextLayout;
import org.flowverifier.controller.piston.PistonLogs;
import org.flowverifier.controller.piston.PistonStation;
import org.flowverifier.controller.piston.internal.PistonOptions;
import org.flowverifier.controller.piston.internal.PistonSection;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.RequestOption;
import org.flowverifier.simulator.link.LinkedPlant;

/** The constant-pressure piston: a piston holds the pressure while the flow leaves, and its speed gives the flow. */
public final class PistonMethod implements MeasurementMethod {
    private static final String DIFFERENTIAL_GAUGE = "differential_gauge";

    @Override
    public String name() {
        return Method.PISTON.label();
    }

    @Override
    public List<String> otherSections() {
        return List.of(DIFFERENTIAL_GAUGE);
    }

    @Override
    public RigSettings readRig(Section section, Source source) {
        return PistonSection.read(section, source.root().section(DIFFERENTIAL_GAUGE));
    }

    @Override
    public List<RequestOption<?>> options() {
        return PistonOptions.ALL;
    }

    @Override
    public String longestDuration() {
        return "24 h";
    }

    @Override
    public Station open(Config config, Hardware hardware, Optional<Path> stateDirectory) {
        return new PistonStation(hardware, stateDirectory.isPresent());
    }

    @Override
    public Analysis analyze(LogSource log, Config config, Request request) {
        return PistonLogs.analyze(log, config, request);
    }

    @Override
    public SimulatedRig simulatedRig(Config config) {
        return new SimulatedBellows(config, SimulatedBellows.builtIn(config), false);
    }

    @Override
    public SimulatedRig linkedRig(Config config, LinkedPlant plant) {
        return new SimulatedBellows(config, plant, true);
    }

    @Override
    public Demo demo() {
        return new Demo(
                "At 150 times real time, a piston holds argon at 857 Pa while a leak of about 45 nL/s drains it.",
                """
                        speed = 150
                        [piston]
                        diameter = "3.1749(5) mm"
                        pitch = "0.4990(3) mm"
                        dead_volume = "13.4(1) mL"
                        travel = "0.25 mL"
                        oil_volume = "8.2(8) mL"
                        oil_bulk_modulus = "1.4(3) GPa"
                        bellows_compliance = "9.5(5)e-3 mL/kPa"
                        outgassing = "9.6(9)e-16 mol/s"
                        """,
                Demo.measurement(name(), "Ar", "1.55e-11 mol/s", "2 %"),
                1.56e-11,
                "mol/s",
                Result.Flow::molPerS);
    }

    @Override
    public Subcommands subcommands() {
        return new Subcommands(
                List.of(PistonCommands.class),
                List.of(
                        PistonCommands.Outgassing.class,
                        PistonCommands.DeadVolume.class,
                        PistonCommands.Compliance.class),
                List.of());
    }

    @Override
    public TextLayout textLayout(Map<String, Object> details) {
        return TextLayout.PLAIN
                .inMolPerS()
                .withDetails("pressure_Pa", "conductance_m3_s", "pressure_term", "temperature_term", "blank_term");
    }

    @Override
    public Hardware.Setup setup(Request request) {
        return new Hardware.Setup(
                request.gas(),
                request.nominalMolPerS(),
                PistonOptions.of(request).oilPressurePa());
    }

    @Override
    public int repeats(Request request) {
        return PistonOptions.of(request).repeats().orElse(1);
    }
}
