package org.flowverifier.controller.service;

import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.Version;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.MqttConfig;
import org.flowverifier.controller.internal.Alert;
import org.flowverifier.controller.internal.InstanceLock;
import org.flowverifier.controller.internal.StateFiles;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.journal.Recordings;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.methods.Methods;
import org.flowverifier.controller.mqtt.Broker;
import org.flowverifier.controller.mqtt.CommandDesk;
import org.flowverifier.controller.mqtt.EmbeddedBroker;
import org.flowverifier.controller.mqtt.Publisher;
import org.flowverifier.controller.mqtt.SparkplugNode;
import org.flowverifier.controller.procedure.Station;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the service's parts in order, and stops them in the reverse. */
public final class Service implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final Acquisition acquisition;
    private final Health health;

    /** The hardware is opened only once the state directory is known to be this service's alone. */
    public Service(Config config, Supplier<Hardware> hardware) {
        Path directory = config.service().stateDirectory();
        UnixDomainSocketAddress socket = ControlLink.address(directory);
        try {
            StateFiles.unwritable(directory).ifPresent(complaint -> {
                throw new ServiceException(complaint);
            });
            keep(new InstanceLock(directory));
            Journal journal = keep(Journal.recovering(directory));
            var storage = new Storage(journal, new Recordings(config.service()), new AuditLog(directory));
            storage.recordings().prune();
            Hardware opened = hardware.get();
            storage.audit()
                    .add(
                            "start",
                            AuditLog.SERVICE,
                            "Version " + Version.NUMBER + (opened.isSimulated() ? " on a SIMULATED rig" : "") + ", as "
                                    + config.service().id() + ", with its state in " + directory);
            parts.push(() -> storage.audit().add("stop", AuditLog.SERVICE, "The valves are shut."));
            Station station = Methods.open(config, opened, Optional.of(directory));
            acquisition = keep(new Acquisition(opened, station, config.rig().maxPressurePa()));
            var sources = new SetpointSources(opened);
            FaultAudit faults = keep(new FaultAudit(acquisition, storage.audit()));
            var verifier = new Verifier(config, station, acquisition, storage, sources);
            verifier.zeroMfcs();
            storage.fault()
                    .ifPresent(fault ->
                            storage.audit().add("fault", AuditLog.SERVICE, fault.code() + ": " + fault.message()));
            List<Supplier<List<Alert>>> alerts = new ArrayList<>(List.of(journal::alerts, verifier::alerts));
            MqttConfig mqtt = config.mqtt();
            String id = config.service().id();
            Broker broker = new Broker(
                            mqtt.broker()
                                    .orElseGet(() -> keep(new EmbeddedBroker(mqtt.embeddedPort()))
                                            .address()),
                            mqtt.access())
                    .checked();
            if (mqtt.access().passwordFile().isPresent() && broker.address().startsWith("tcp:")) {
                LOG.warn("The broker's password travels in the clear. Use ssl://.");
            }
            var feed = new Publisher.Feed(acquisition::live, verifier::status, verifier.offlineStatus());
            mqtt.sparkplug()
                    .ifPresent(names ->
                            alerts.add(keep(new SparkplugNode(broker, names, directory, journal, feed))::alerts));
            Optional<CommandDesk> desk = mqtt.commands()
                    ? Optional.of(new CommandDesk(id, directory, new RemoteBox(config, verifier)))
                    : Optional.empty();
            desk.ifPresent(sources::connect);
            Publisher publisher = keep(new Publisher(broker, id, journal, feed, desk));
            alerts.add(publisher::alerts);
            health = new Health(verifier, acquisition, storage, publisher, List.copyOf(alerts));
            acquisition.start();
            keep(new ControlServer(
                    socket,
                    new Dispatcher(
                            verifier,
                            new Maintenance(config, station, acquisition, verifier, storage.audit()),
                            health,
                            faults)));
            keep(verifier);
        } catch (RuntimeException failure) {
            close();
            throw failure;
        }
    }

    /** Refuses what would stop the service from starting, short of the hardware. Gives the broker's address. */
    public static String check(Config config) {
        var unused = ControlLink.address(config.service().stateDirectory());
        return config.mqtt()
                .broker()
                .map(address ->
                        new Broker(address, config.mqtt().access()).checked().address())
                .orElse("embedded");
    }

    public Status status() {
        return health.status();
    }

    /** The status that MQTT retains, which is cheap to ask for. */
    public Status briefStatus() {
        return health.verifier().status();
    }

    public long loopCycles() {
        return acquisition.cycles();
    }

    public Optional<Fault> fault() {
        return health.verifier().fault();
    }

    public String brokerAddress() {
        return health.publisher().address();
    }

    /** Stops any run at once, and lets no other begin. Closing does that too, but then waits. */
    public void beginClosing() {
        health.verifier().beginClosing();
    }

    @Override
    public void close() {
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception failure) {
                LOG.warn("While stopping: {}", failure.getMessage());
            }
        }
    }

    private <T extends AutoCloseable> T keep(T part) {
        parts.push(part);
        return part;
    }
}
