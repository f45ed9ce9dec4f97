package org.flowverifier.controller.service;

import java.util.ArrayList;
import java.util.List;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;

/** Finds out whether the box could start a measurement now, without waiting for any of its parts. */
record Readiness(JobRunner jobs, Acquisition acquisition, Storage storage) {
    static boolean isReady(Status brief, List<String> obstacles) {
        return obstacles.isEmpty() && brief.fault() == null;
    }

    /** The reasons why a measurement would be refused, each with its cure. */
    List<String> obstacles(Status brief) {
        List<String> notReady = new ArrayList<>();
        switch (brief.state()) {
            case "hung" ->
                notReady.add(
                        "The control loop has stopped, and the latch has cut the valves' power. Restart the service.");
            case "fault" ->
                acquisition
                        .fault()
                        .ifPresent(latched ->
                                notReady.add("A fault is latched. Fix its cause, and run: flowverifier reset"));
            case "starting" -> notReady.add("The sensors and the watchdog latch are starting.");
            case "measuring" -> notReady.add("A run is under way. To stop it: flowverifier abort");
            case "maintenance" -> notReady.add("The box is in maintenance. To end that: flowverifier abort");
            default -> {}
        }
        storage.fault().map(Fault::message).ifPresent(notReady::add);
        storage.recordings().lackOfRoom(0).ifPresent(notReady::add);
        return notReady;
    }
}
