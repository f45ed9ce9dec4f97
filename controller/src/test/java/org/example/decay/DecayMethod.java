package org.example.decay;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.internal.RigSettings;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.internal.Demo;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.methods.internal.SimulatedRig;
import org.flowverifier.controller.methods.internal.TextLayout;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.RequestOption;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.flowverifier.simulator.link.LinkedPlant;

/** Plugs the method in. */
public final class DecayMethod implements MeasurementMethod {
    static final String NAME = "pressure-decay";

    static final RequestOption<Quantity> SKIP = RequestOption.quantity("skip", Dimension.TIME, "0 s", "60 s")
            .offered(
                    "TIME",
                    "Pressure decay: how much of the start not to fit.",
                    RequestOption.Command.MEASURE,
                    RequestOption.Command.ANALYZE);

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<String> simulatorKeys() {
        return List.of(DecayConfig.START_PRESSURE);
    }

    @Override
    public RigSettings readRig(Section section, Source source) {
        return DecayConfig.read(section, source.root().section("simulator"));
    }

    @Override
    public List<RequestOption<?>> options() {
        return List.of(SKIP);
    }

    @Override
    public Station open(Config config, Hardware hardware, Optional<Path> stateDirectory) {
        return new DecayStation();
    }

    @Override
    public Analysis analyze(LogSource log, Config config, Request request) {
        var estimator = new DecayEstimator(config, request);
        LogReader.Summary summary = LogReader.read(
                log,
                List.of(Column.TIME, Column.PRESSURE, Column.WALL),
                row -> estimator.add(row.value(0), row.value(1), row.value(2)));
        return Analysis.of(estimator.finding(), summary);
    }

    @Override
    public SimulatedRig simulatedRig(Config config) {
        return new SimulatedDecay(config, new SimulatedDecay.IdealTank(DecayConfig.of(config)));
    }

    @Override
    public SimulatedRig linkedRig(Config config, LinkedPlant plant) {
        return new SimulatedDecay(config, plant);
    }

    @Override
    public Demo demo() {
        return new Demo(
                "It measures 100 sccm of argon as it leaves a tank.",
                "speed = 50\n[pressure_decay]\nvolume = \"1.000(1) L\"\n",
                Demo.measurement(NAME, "Ar", "100 sccm", "2 %"),
                100.5,
                "sccm",
                Result.Flow::sccm);
    }

    @Override
    public Subcommands subcommands() {
        return new Subcommands(List.of(), List.of(), List.of(HoldTimeCommand.class));
    }

    @Override
    public TextLayout textLayout(Map<String, Object> details) {
        return TextLayout.PLAIN.withDetails("pressure_drop_Pa");
    }
}
