package org.flowverifier.controller.methods.internal.acoustic;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.acoustic.AcousticStation;
import org.flowverifier.controller.acoustic.TankLogs;
import org.flowverifier.controller.acoustic.internal.AcousticOptions;
import org.flowverifier.controller.acoustic.internal.AcousticSection;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.internal.RigSettings;
import org.flowverifier.controller.config.internal.Section;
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
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.controller.result.internal.RequestOption;
import org.flowverifier.metrology.acoustic.internal.AcousticTerms;
import org.flowverifier.simulator.link.LinkedPlant;
import org.jspecify.annotations.Nullable;

/** The acoustic method: a tank's resonance and its pressure give the amount of gas in it, and so the flow out. */
public final class AcousticMethod implements MeasurementMethod {
    /** The details that are read back from a result. An invalid one may lack them. */
    private record Stored(
            @Nullable Integer mode,
            @Nullable Boolean regulated,
            @Nullable Boolean settled) {
        boolean wasSettled() {
            return Boolean.TRUE.equals(settled);
        }

        boolean wasUnregulated() {
            return Boolean.FALSE.equals(regulated);
        }
    }

    @Override
    public String name() {
        return Method.ACOUSTIC.label();
    }

    @Override
    public RigSettings readRig(Section section, Source source) {
        return AcousticSection.read(section);
    }

    @Override
    public List<RequestOption<?>> options() {
        return AcousticOptions.ALL;
    }

    @Override
    public void checkCombination(Set<String> given) {
        AcousticOptions.checkCombination(given);
    }

    @Override
    public Station open(Config config, Hardware hardware, Optional<Path> stateDirectory) {
        return new AcousticStation(config, hardware);
    }

    @Override
    public Analysis analyze(LogSource log, Config config, Request request) {
        return TankLogs.analyze(log, config, request);
    }

    @Override
    public SimulatedRig simulatedRig(Config config) {
        return new SimulatedTank(config, SimulatedTank.builtIn(config));
    }

    @Override
    public SimulatedRig linkedRig(Config config, LinkedPlant plant) {
        return new SimulatedTank(config, plant);
    }

    @Override
    public Demo demo() {
        return new Demo(
                "At 30 times real time, it follows three resonances of a tank, lets out 12 g/s of N2, and waits until the gas is uniform again.",
                """
                    speed = 30
                    plume_share = "5 %"
                    end_layer_share = "1 %"
                    collapse_time = "10 s"
                    [acoustic]
                    volume = "0.30000(6) m3"
                    radius = "0.25 m"
                    length = "1.5 m"
                    sample_rate = "8 kHz"
                    mode = [
                        {index = 2, wavenumber = "4.1760(4) 1/m"},
                        {index = 4, wavenumber = "8.3490(8) 1/m"},
                        {index = 6, wavenumber = "12.510(3) 1/m"},
                    ]
                    """,
                Demo.measurement(name(), "N2", "12 g/s", "2 %").with(AcousticOptions.SETTLED.name(), "yes"),
                12.06,
                "g/s",
                Result.Flow::gramsPerS);
    }

    @Override
    public Optional<CalibrationPoints> calibrationPoints() {
        return Optional.of(new CalibrationPoints(
                Map.of(AcousticOptions.SETTLED.name(), "yes"), Set.of(AcousticTerms.FIT, AcousticTerms.TIMING)));
    }

    @Override
    public Subcommands subcommands() {
        return new Subcommands(
                List.of(AcousticCommand.class), List.of(CalibrateTankCommand.class), List.of(PlumeCommand.class));
    }

    @Override
    public TextLayout textLayout(Map<String, Object> details) {
        Stored stored = DetailsRecords.fromMap(details, Stored.class);
        TextLayout layout = stored.wasSettled()
                ? TextLayout.PLAIN
                        .withRemark("Measured", "from the gas at rest before and after the flow")
                        .withDetails("rest_before_s", "rest_after_s")
                : TextLayout.PLAIN;
        return stored.wasUnregulated() ? layout.withDetails("flow_against_time") : layout;
    }

    @Override
    public Map<String, String> optionsOf(Map<String, Object> details) {
        Stored stored = DetailsRecords.fromMap(details, Stored.class);
        Map<String, String> options = new HashMap<>();
        if (stored.mode != null) {
            options.put(AcousticOptions.MODE.name(), stored.mode.toString());
        }
        if (stored.wasUnregulated()) {
            options.put(AcousticOptions.UNREGULATED.name(), "yes");
        }
        if (stored.wasSettled()) {
            options.put(AcousticOptions.SETTLED.name(), "yes");
        }
        return options;
    }
}
