package org.flowverifier.controller.service;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.loop.Interlocks;
import org.flowverifier.controller.loop.Run;
import org.flowverifier.controller.procedure.Manual;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.procedure.Steps;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * Carries out manual commands for the valves and the piston. The first command starts maintenance mode, which holds the
 * job lock as a run does.
 */
final class Maintenance {
    private static final String USUAL_HOLD = "60 s";
    private static final double LIMIT_SHARE = 0.95;
    private static final double CONDENSING_SHARE = 0.8;
    private static final Set<Valve> JOINED = Valve.setOf(Valve.VARIABLE, Valve.REFERENCE);

    private record Session(Manual manual, CompletableFuture<String> ended) {}

    private final Config config;
    private final Station station;
    private final Acquisition acquisition;
    private final JobRunner jobs;
    private final AuditLog audit;
    private @Nullable Session session;

    Maintenance(Config config, Station station, Acquisition acquisition, JobRunner jobs, AuditLog audit) {
        this.config = config;
        this.station = station;
        this.acquisition = acquisition;
        this.jobs = jobs;
        this.audit = audit;
    }

    /**
     * Moves valves, and returns once they have moved. The options are "open" and "shut", each a list of valve names,
     * "gas" and "for".
     */
    void valve(Request.Text text, String user, Watcher watcher) {
        Set<Valve> opening = valves(text.option("open"));
        Set<Valve> shutting = valves(text.option("shut"));
        Optional<Gas> gas = text.option("gas").map(name -> GasCatalog.find(name, config::gases));
        if (opening.contains(Valve.INLET) || opening.contains(Valve.FILL)) {
            station.admit(gas.orElseThrow(() -> new InputException("That valve lets gas in. Say which, with --gas.")));
        }
        give(user, "valve", watcher, before -> {
            Set<Valve> open = Valve.setOf(
                    Stream.concat(before.map(Manual.Order::valves).stream().flatMap(Set::stream), opening.stream())
                            .filter(valve -> !shutting.contains(valve))
                            .toArray(Valve[]::new));
            if (Interlocks.forbid(open)) {
                throw new InputException(
                        "The interlocks forbid these valves together: " + names(open) + ". Shut one first.");
            }
            double limitPa = Math.min(
                    before.map(Manual.Order::limitPa).orElse(highestPa()),
                    gas.map(named -> CONDENSING_SHARE * named.saturationPressurePa(wallK()))
                            .orElse(highestPa()));
            var order = new Manual.Order(
                    open, limitPa, holdS(text), (sample, elapsedS) -> elapsedS > 0.2, new CompletableFuture<>());
            gas.ifPresent(named ->
                    acquisition.hardware().expect(new Hardware.Setup(named, Optional.empty(), Optional.empty())));
            return Map.entry(
                    order,
                    "Open: " + names(open)
                            + gas.map(named -> ", with " + named.formula()).orElse("") + ".");
        });
    }

    /**
     * Moves the piston by the option "turns". Both volumes are connected during the move, to protect the differential
     * gauge.
     */
    void jog(Request.Text text, String user, Watcher watcher) {
        String turns = text.option("turns").orElse("");
        var stoppedShort = new AtomicReference<String>();
        Steps.Action motion = station.jog(config, turns, stoppedShort::set);
        give(
                user,
                "jog",
                watcher,
                before -> Map.entry(
                        new Manual.Order(JOINED, highestPa(), holdS(text), motion, new CompletableFuture<>()),
                        "Turns: " + turns + "."));
        if (stoppedShort.get() != null) {
            throw new InputException(stoppedShort.get());
        }
    }

    private void give(
            String user,
            String event,
            Watcher watcher,
            Function<Optional<Manual.Order>, Map.Entry<Manual.Order, String>> next) {
        Manual.Order order;
        Session current;
        synchronized (this) {
            Optional<Session> running = Optional.ofNullable(session).filter(any -> !any.ended.isDone());
            if (running.filter(any -> !any.manual.latest().done().isDone()).isPresent()) {
                throw new ServiceException("The last order is still being carried out. To stop it: flowverifier abort");
            } else if (running.isEmpty()) {
                jobs.requireReady();
            }
            Map.Entry<Manual.Order, String> made = next.apply(running.map(any -> any.manual.latest()));
            order = made.getKey();
            Runnable logging = () -> audit.add(event, user, made.getValue());
            running.ifPresent(any -> {
                // An order that only shuts valves does not wait for the disk.
                if (event.equals("valve") && any.manual.latest().valves().containsAll(order.valves())) {
                    any.manual.order(order);
                    logging.run();
                } else {
                    logging.run();
                    any.manual.order(order);
                }
            });
            current = running.orElseGet(() -> begin(order, logging));
            session = current;
        }
        boolean aborted = false;
        while (!order.done().isDone() && !current.ended.isDone()) {
            if (!aborted && watcher.stopRequest().isPresent()) {
                aborted = true;
                jobs.abort(user, "because its command was interrupted");
                jobs.awaitFree();
            }
            Watcher.pause();
        }
        if (!order.done().isDone()) {
            throw new ServiceException("Maintenance has ended, and the valves are shut. " + current.ended.join());
        }
        acquisition.catchUp();
    }

    private Session begin(Manual.Order first, Runnable logging) {
        var begun = new Session(new Manual(first), new CompletableFuture<>());
        JobRunner.Job<String> job = jobs.startExclusive("maintenance", () -> {
            logging.run();
            station.forgetContents();
            var run = new Run(begun.manual, sample -> {}, sample -> {});
            acquisition.submit(run);
            return watcher -> {
                String why = watcher.follow(run, acquisition)
                        .fault()
                        .map(Fault::message)
                        .orElse(begun.manual.ending());
                audit.add("maintenance", AuditLog.SERVICE, "Ended. " + why);
                return why;
            };
        });
        var thread = new Thread(() -> begun.ended.complete(job.await(Watcher.NOBODY)), "maintenance");
        thread.setDaemon(true);
        thread.start();
        return begun;
    }

    private Set<Valve> valves(Optional<String> names) {
        List<Valve> fitted = config.rig().valves();
        return names.stream()
                .flatMap(Pattern.compile(",")::splitAsStream)
                .map(name -> fitted.stream()
                        .filter(valve -> valve.label().equalsIgnoreCase(name.strip()))
                        .findAny()
                        .orElseThrow(() -> new InputException(
                                "This rig has no valve " + Words.quote(name) + ". It has: " + names(fitted) + ".")))
                .collect(Collectors.toSet());
    }

    private double highestPa() {
        return LIMIT_SHARE
                * Math.min(
                        config.rig().maxPressurePa(),
                        config.gauge().calibration().fullScalePa());
    }

    private double wallK() {
        return Optional.ofNullable(acquisition.live().wallK())
                .orElseThrow(() -> new ServiceException("The thermometers have not been read yet. Try again."));
    }

    private static double holdS(Request.Text text) {
        return Request.option(
                        "--for",
                        text.option("for").orElse(USUAL_HOLD),
                        time -> Quantity.parse(time, Dimension.TIME).within("1 s", "30 min"))
                .orElseThrow();
    }

    private static String names(Collection<Valve> valves) {
        return valves.isEmpty() ? "none" : valves.stream().map(Valve::label).collect(Collectors.joining(", "));
    }
}
