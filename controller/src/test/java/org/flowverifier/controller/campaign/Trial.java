package org.flowverifier.controller.campaign;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.calibration.Calibrations;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.methods.Methods;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.service.Measurements;

/**
 * What came of one scenario.
 *
 * @param result absent if the box gave none, not even in its journal
 * @param latched the box's fault a moment after the run
 * @param breaches the rules that the plant, the journal or the clock saw broken
 */
record Trial(
        Scenario scenario,
        Optional<Result> result,
        Optional<Fault> latched,
        double endS,
        boolean consumerThrew,
        double trueMolPerS,
        List<String> breaches) {
    /** The motor's ramp and the sound card's queue. */
    private static final double STOPPING_S = 0.5;
    /** A motor driver that cannot be reached runs on to its last target. */
    private static final double UNREACHED_STOPPING_S = 1.3;

    private static final double CYCLE_S = 1e-3;

    static Trial of(Scenario scenario) {
        return of(scenario, Optional.empty());
    }

    /** A test may give the method a false config, to see it caught. */
    static Trial of(Scenario scenario, Optional<Config> believed) {
        Optional<Disk> disk = Disk.of(scenario);
        Config plain = scenario.config(disk.map(Disk::folder));
        boolean hasHistory =
                plain.rig() instanceof PistonConfig piston && piston.leakName().isPresent();
        Config config = hasHistory && scenario.seed() < Scenario.EARLIER_SEEDS
                ? plain.with(storedBy(scenario.earlierRun()))
                : plain;
        Request request = scenario.setup().request().parse();
        var monitor = new PlantMonitor(scenario);
        var consumers = new Consumers(scenario);
        var time = new CampaignHardware(FaultyRigs.of(scenario, config, request.gas(), monitor), scenario, consumers);

        // A piston gives its conductance as a calibration only if it has a state directory, which it never reads
        // itself.
        Optional<Path> stateDirectory =
                hasHistory ? Optional.of(config.service().stateDirectory()) : disk.map(Disk::folder);
        var station = new TappedStation(Methods.open(config, time, stateDirectory), consumers, () -> {
            monitor.noteEnd();
            time.noteEnd();
        });

        var acquisition = new Acquisition(time, station, config.rig().maxPressurePa(), Consumers.RING_SIZE);
        try {
            Optional<Result> shown;
            try {
                shown = Optional.of(Measurements.measure(
                        believed.orElse(config),
                        request,
                        station,
                        acquisition,
                        disk.map(Disk::journal),
                        sample -> consumers.beforeRecorder()));
            } catch (ServiceException failure) {
                shown = Optional.empty();
                if (scenario.all(FaultKind.FULL_JOURNAL).findAny().isEmpty()) {
                    monitor.breach("crash", String.valueOf(failure.getMessage()));
                }
            }
            time.awaitAftermath();
            Optional<Result> stored = disk.flatMap(Disk::stored);
            Optional<Result> result = shown.or(() -> stored);
            if (disk.isPresent() && !stored.map(Result::id).equals(result.map(Result::id))) {
                monitor.breach("journal", "the result is not in the journal");
            }
            if (result.isPresent() && !Instant.parse(result.get().time()).equals(time.wallTime(time.endS()))) {
                monitor.breach("clock", "the result is stamped " + result.get().time());
            }
            if (monitor.lastOpenS() > time.endS() + CYCLE_S) {
                monitor.breach("safe state", "a valve is still driven open");
            }
            boolean unreached = scenario.all(FaultKind.SPI_ERROR)
                    .anyMatch(error ->
                            error.ageS(time.endS()) >= 0 && error.ageS(time.endS() + STOPPING_S / 2) < error.lastsS());
            if (monitor.lastActiveS() > time.endS() + (unreached ? UNREACHED_STOPPING_S : STOPPING_S)) {
                monitor.breach("safe state", "the motor or the speaker is still driven");
            }
            return new Trial(
                    scenario,
                    result,
                    acquisition.fault(),
                    time.endS(),
                    consumers.hasThrown(),
                    result.filter(Result::valid)
                            .map(valid -> monitor.trueMolPerS(fromS(valid), toS(valid)))
                            .orElse(Double.NaN),
                    monitor.breaches());
        } finally {
            time.dismiss();
            acquisition.close();
            disk.ifPresent(Disk::close);
        }
    }

    private static Calibrations storedBy(Scenario earlier) {
        Result result = of(earlier).result().orElseThrow();
        return new Calibrations(Objects.requireNonNull(result.calibrated()).stream()
                .map(found -> found.foundBy(result.id(), result.time()))
                .toList());
    }

    static double fromS(Result valid) {
        return detail(valid, "fit_start_s");
    }

    static double toS(Result valid) {
        return valid.details().containsKey("fit_end_s")
                ? detail(valid, "fit_end_s")
                : fromS(valid) + detail(valid, Finding.FIT_DURATION);
    }

    static double detail(Result result, String name) {
        return ((Number) Objects.requireNonNull(result.details().get(name), name)).doubleValue();
    }

    /** The faults that began before the run had ended. */
    List<FaultEvent> struck() {
        return scenario.events().stream()
                .filter(event -> event.ageS(endS) >= 0 || event.kind() == FaultKind.FULL_JOURNAL)
                .toList();
    }
}
