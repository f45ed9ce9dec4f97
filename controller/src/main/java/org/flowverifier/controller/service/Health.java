package org.flowverifier.controller.service;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.flowverifier.controller.host.LoopPriority;
import org.flowverifier.controller.host.WallClock;
import org.flowverifier.controller.internal.Alert;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.mqtt.Publisher;
import org.flowverifier.realtime.PacedLoop;

/** Gathers the service's status from its parts, without waiting for any of them. */
record Health(
        Verifier verifier,
        Acquisition acquisition,
        Storage storage,
        Publisher publisher,
        List<Supplier<List<Alert>>> alertSources) {
    Status status() {
        Status brief = verifier.status();
        List<String> notReady = new ArrayList<>();
        switch (brief.state()) {
            case "hung" ->
                notReady.add(
                        "The control loop has stopped, and the latch has cut the valves' power. Restart the service.");
            case "fault" ->
                acquisition
                        .fault()
                        .ifPresent(latched ->
                                notReady.add("A fault is latched. Mend its cause, and run: flowverifier reset"));
            case "starting" -> notReady.add("The sensors and the watchdog latch are starting.");
            case "measuring" -> notReady.add("A run is under way. To stop it: flowverifier abort");
            case "maintenance" -> notReady.add("The box is in maintenance. To end that: flowverifier abort");
            default -> {}
        }
        storage.fault().map(Fault::message).ifPresent(notReady::add);
        storage.recordings().lackOfRoom(0).ifPresent(notReady::add);
        LoopPriority priority = acquisition.hardware().loopPriority();
        List<String> warnings = new ArrayList<>(priority.warnings());
        boolean inSync = WallClock.isSynchronized();
        if (!inSync) {
            warnings.add(WallClock.WARNING);
        }
        List<Alert> alerts =
                alertSources.stream().flatMap(source -> source.get().stream()).toList();
        alerts.forEach(alert -> warnings.add(alert.message()));
        PacedLoop.Timing timing = acquisition.timing();
        return new Status(
                brief.schema(),
                brief.id(),
                brief.state(),
                brief.simulated(),
                brief.fault(),
                brief.softwareVersion(),
                notReady.isEmpty() && brief.fault() == null,
                notReady,
                warnings,
                acquisition.live(),
                new Status.Broker(
                        publisher.address(),
                        publisher.isConnected(),
                        storage.journal().backlog()),
                storage.recordings().space(),
                inSync,
                new Status.Loop(
                        timing.ticks(),
                        timing.missedTicks(),
                        timing.latenessP99Us(),
                        timing.latenessMaxUs(),
                        priority.isRealTime()),
                brief.lastSequence(),
                alerts);
    }
}
