package org.flowverifier.controller;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Live;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.service.Watcher;

/** Configs for tests. */
public final class Rigs {
    /** The paper's rig, with its gauge anywhere. It ends inside its section, so more keys may follow. */
    public static final String BARE_TUBE = """
            [rate_of_rise]
            volume = "375.55(4) mL"
            length = "3.66 m"
            max_pressure = "120 kPa"
            """;

    /** With its gauge in the best place, which makes a run from vacuum much shorter. */
    public static final String TUBE = BARE_TUBE + "gauge_position = '1.547 m'\n";

    public static final String PARTITIONED = BARE_TUBE
            .replace("\"375.55(4) mL\"", "[\"375.55(4) mL\", \"3002.3(3) mL\"]")
            .replace("\"3.66 m\"", "[\"3.66 m\", \"29.26 m\"]");

    /** The other paper's chamber, likewise. */
    public static final String CHAMBER = """
            [rate_of_rise]
            vessel = "chamber"
            volume = "2.8300(6) L"
            max_pressure = "13.3 kPa"
            """;

    /** The paper's tank. It ends inside its section too. */
    public static final String TANK = """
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
            """;

    /** The paper's piston, likewise. */
    public static final String PISTON = """
            [piston]
            diameter = "3.1749(5) mm"
            pitch = "0.4990(3) mm"
            dead_volume = "13.4(1) mL"
            travel = "0.25 mL"
            oil_volume = "8.2(8) mL"
            oil_bulk_modulus = "1.4(3) GPa"
            bellows_compliance = "9.5(5)e-3 mL/kPa"
            outgassing = "9.6(9)e-16 mol/s"
            """;

    private Rigs() {}

    public static Config config(String... parts) {
        return Config.parse(String.join("\n", parts), Path.of("/"));
    }

    /** On a plant with no wander, viscous drop, adsorption, valve delay or gauge steps, so that one run can be held to a tight figure. */
    public static Config ideal(String... parts) {
        String text = String.join("\n", parts);
        return config((text.contains("[simulator]") ? text : text + "\n[simulator]")
                .replace("[simulator]", "[simulator]\nideal = true"));
    }

    public static Request.Text request(String gas, String nominal) {
        return Request.Text.of(
                "rate-of-rise",
                Request.MEASURE,
                "gas",
                gas,
                "nominal",
                nominal,
                "tolerance",
                nominal == null ? null : "2 %");
    }

    /** Keeps each stage that it hears of, and asks for a stop in the one that it is told. */
    public static final class Log implements Watcher {
        public final List<String> stages = new CopyOnWriteArrayList<>();
        private final String stopStage;

        public Log(String stopStage) {
            this.stopStage = stopStage;
        }

        public Log() {
            this("never");
        }

        @Override
        public void progress(Live live) {
            if (stages.isEmpty() || !stages.get(stages.size() - 1).equals(live.stage())) {
                stages.add(live.stage());
            }
        }

        @Override
        public Optional<Fault> stopRequest() {
            return stages.contains(stopStage) ? Optional.of(Fault.interrupted("by a test")) : Optional.empty();
        }
    }

    /** A 200 sccm Alicat for nitrogen, with a tolerance of 1 %. */
    public static String alicat(String name, Object port) {
        return """
                [[mfc]]
                name = "%s"
                gas = "N2"
                full_scale = "200 sccm"
                tolerance_of_reading = "1 %%"
                setpoints = "alicat"
                port = "%s"
                """.formatted(name, port);
    }
}
