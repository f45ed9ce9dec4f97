package org.flowverifier.controller.service;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.Recordings;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.loop.Run;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.methods.Methods;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.procedure.Checkup;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.procedure.internal.SelfTestSequence;
import org.flowverifier.controller.procedure.internal.ValveResponseCheck;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;

/**
 * Tests each part of the box in turn, and names the one that fails. A part that cannot be tested after an earlier
 * failure is skipped.
 */
public final class SelfTest {
    private static final double SENSORS_S = 1;
    private static final double LARGEST_SPREAD_K = 1;
    private static final String LATCH = "watchdog latch";
    private static final List<String> BOARD = List.of(
            "SPI bus", "pressure converter", "temperature converter", ValveResponseCheck.GAUGE, "thermometers", LATCH);
    /** The part to blame for each fault code that identifies one. */
    private static final Map<String, String> PARTS = Map.of(
            "valve-power", LATCH,
            "over-range", ValveResponseCheck.GAUGE,
            "under-range", ValveResponseCheck.GAUGE,
            "piston-stall", "piston",
            "encoder", "encoder",
            "limit-switch", "limit switches",
            "storage", "disk");

    public record Report(int schema, boolean simulated, boolean passed, List<Check> checks) {
        /** Whether no part was skipped. A test can pass without being complete. */
        @JsonProperty("complete")
        public boolean complete() {
            return checks.stream().noneMatch(check -> check.outcome().equals("skipped"));
        }

        /** Adds the checks that need a running service: the broker, the disk and the host's warnings. */
        Report with(Status status) {
            Status.Broker broker = Objects.requireNonNull(status.broker());
            Recordings.Space disk = Objects.requireNonNull(status.disk());
            String free = Words.format("%.0f MB are free.", disk.freeMb());
            List<Check> all = new ArrayList<>(checks);
            all.add(
                    broker.connected()
                            ? Check.pass("broker", "Connected to " + broker.address() + ".")
                            : Check.fail(
                                    "broker",
                                    "Not connected to " + broker.address()
                                            + ". The warning below has the reason. Check the network, and the keys of [mqtt]."));
            Fault fault = status.fault();
            all.add(
                    fault != null && fault.code().equals("storage")
                            ? Check.fail("disk", fault.message())
                            : disk.freeMb() >= disk.reserveMb()
                                    ? Check.pass("disk", free)
                                    : Check.fail("disk", "Only " + free + " Free some space."));
            Objects.requireNonNull(status.warnings()).forEach(warning -> all.add(Check.warn("host", warning)));
            return of(simulated, all);
        }

        private static Report of(boolean simulated, List<Check> checks) {
            return new Report(Json.SCHEMA, simulated, checks.stream().noneMatch(Check::failed), checks);
        }
    }

    private final Map<String, Check> checksByPart = Collections.synchronizedMap(new LinkedHashMap<>());
    private final Config config;
    private final Acquisition acquisition;
    private final Checkup rig;
    private volatile Consumer<String> onJudged = part -> {};

    /** Prepares the test, without moving any valve. Throws if the gas must not be let into the rig. */
    SelfTest(Config config, Request.Text text, Station station, Acquisition acquisition) {
        this.config = config;
        this.acquisition = acquisition;
        Optional<Gas> gas = text.option("gas").map(name -> GasCatalog.find(name, config::gases));
        rig = station.checkup(config, gas, this::note);
        Stream.concat(BOARD.stream(), rig.parts().stream())
                .forEach(part -> note(Check.skipped(part, "An earlier failure kept it from being tested.")));
        gas.ifPresent(
                named -> acquisition.hardware().expect(new Hardware.Setup(named, Optional.empty(), Optional.empty())));
    }

    /** Runs the self-test without a service. It closes the hardware. */
    public static Report alone(Config config, Request.Text text, Hardware hardware, Watcher watcher) {
        Station station = Methods.open(config, hardware, Optional.empty());
        try (var acquisition = new Acquisition(hardware, station, config.rig().maxPressurePa())) {
            var test = new SelfTest(config, text, station, acquisition);
            acquisition.start();
            return test.run(watcher);
        }
    }

    Report run(Watcher watcher) {
        var progress = new SelfTestProgress(watcher, rig.parts());
        onJudged = progress::judged;
        progress.announce(BOARD);
        boolean going = follow(SelfTestSequence.readingAfter(SENSORS_S, this::sensors), progress);
        for (int i = 0; going && i < rig.runs().size(); i++) {
            Sequence sequence = rig.runs().get(i);
            if (sequence instanceof SelfTestSequence states) {
                states.reportStatesTo(progress::entered);
            } else {
                progress.announcePending();
            }
            going = follow(sequence, progress);
        }
        return Report.of(acquisition.hardware().isSimulated(), List.copyOf(checksByPart.values()));
    }

    /** Runs one sequence, and returns whether it ended without a fault. */
    private boolean follow(Sequence sequence, SelfTestProgress progress) {
        var run = new Run(sequence, sample -> {}, sample -> {});
        acquisition.submit(run);
        Optional<Fault> fault = progress.follow(run, acquisition).fault();
        progress.catchUp();
        fault.map(this::blame).ifPresent(this::note);
        return fault.isEmpty();
    }

    /** Records a check. Once a part has failed, a later check of it does not replace the failure. */
    private void note(Check check) {
        checksByPart.merge(check.part(), check, (earlier, later) -> earlier.failed() ? earlier : later);
        onJudged.accept(check.part());
    }

    private void sensors(Sample sample) {
        note(Check.pass("SPI bus", "Transfers go through."));
        note(Check.pass(
                "pressure converter", acquisition.hardware().board().gauge().selfTestMessage()));
        note(Check.pass("temperature converter", "It answers as an ADS1263, and its results pass their CRC."));
        note(Check.pass(ValveResponseCheck.GAUGE, "It reads " + Words.digits(sample.pressurePa(), 6) + " Pa."));
        String wall =
                Words.format("They read %.3f K, within %.3f K of each other.", sample.wallK(), sample.wallSpreadK());
        note(
                sample.wallSpreadK() <= LARGEST_SPREAD_K
                        ? Check.pass("thermometers", wall)
                        : Check.fail(
                                "thermometers",
                                wall
                                        + " Inspect their coefficients in the config, their wires and their contact with the wall."));
        note(Check.pass(LATCH, "It arms, and reads back."));
    }

    private Check blame(Fault fault) {
        if (acquisition.fault().isEmpty()) {
            return Check.fail("selftest", fault.message());
        }
        String admitting = Check.part(config.rig().valves().contains(Valve.INLET) ? Valve.INLET : Valve.FILL);
        String part = Objects.requireNonNullElse(
                fault.part(),
                fault.code().equals("over-pressure") ? admitting : PARTS.getOrDefault(fault.code(), "latched fault"));
        return Check.fail(part, fault.message() + " Then run \"flowverifier reset\", and test again.");
    }
}
