package org.flowverifier.controller.service;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Live;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.service.internal.JobStep;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;

/**
 * Tells a watcher which parts the self-test is testing. The control loop only queues what has happened, and the watcher's
 * thread works out the parts from that.
 */
final class SelfTestProgress implements Watcher {
    private static final String CHECK_ENDING = "-check";

    private final Watcher watcher;
    private final Queue<Runnable> events = new ConcurrentLinkedQueue<>();

    /** The rig's parts, other than its valves, that have not been judged yet. */
    private final List<String> pending;

    private List<String> announced = List.of();

    SelfTestProgress(Watcher watcher, List<String> rigParts) {
        this.watcher = watcher;
        pending = new ArrayList<>(rigParts);
        Stream.of(Valve.values()).map(Check::part).forEach(pending::remove);
    }

    void judged(String part) {
        events.add(() -> pending.remove(part));
    }

    void entered(Enum<?> state) {
        events.add(() -> announce(partsOf(Words.label(state))));
    }

    /** For a sequence that has no states to report. */
    void announcePending() {
        announce(List.copyOf(pending));
    }

    void announce(List<String> parts) {
        if (!parts.isEmpty() && !announced.containsAll(parts)) {
            announced = parts;
            watcher.step(JobStep.ofTesting(parts));
        }
    }

    void catchUp() {
        for (Runnable event = events.poll(); event != null; event = events.poll()) {
            event.run();
        }
    }

    @Override
    public void progress(Live live) {
        catchUp();
        watcher.progress(live);
    }

    @Override
    public Optional<Fault> stopRequest() {
        return watcher.stopRequest();
    }

    /**
     * A state that is named after a valve tests that valve. Any other works on the parts that are still to be judged, or on
     * what its name says that it checks.
     */
    private List<String> partsOf(String state) {
        List<String> words = List.of(state.split("-", -1));
        List<String> valves = Stream.of(Valve.values())
                .filter(valve -> words.contains(valve.label()))
                .map(Check::part)
                .toList();
        if (!valves.isEmpty()) {
            return valves;
        }
        return pending.isEmpty() && state.endsWith(CHECK_ENDING)
                ? List.of(String.join(" ", words.subList(0, words.size() - 1)))
                : List.copyOf(pending);
    }
}
