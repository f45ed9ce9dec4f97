package org.flowverifier.controller.connectors.internal;

import java.time.Duration;
import java.util.function.Supplier;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.Journal;
import org.flowverifier.controller.loop.Live;

/** What the service offers to a {@link PlantConnector}. Any thread may call it, and nothing here waits for the control loop. */
public interface ConnectorHost {
    /**
     * The service's state, for a connector that does not send JSON.
     *
     * @param state starting, idle, measuring, maintenance, fault or hung
     * @param ready whether a measurement would be accepted now
     * @param loopCycles counts up while the control loop runs
     */
    record Snapshot(String state, boolean ready, boolean simulated, long loopCycles) {}

    /** Asks the process tool to set one of its MFCs. */
    interface SetpointRequester {
        /** Sends the request, which becomes JSON, and returns whether the tool confirmed its id before the timeout. */
        boolean request(String id, Object request, Duration timeout);
    }

    Config config();

    /** The stored results. {@link Journal#publishableAfter} reads them in order, and waits for the disk. */
    Journal journal();

    /** The latest readings and the stage of the run. */
    Live live();

    Snapshot snapshot();

    /** The brief status, to be written as JSON by docs/schemas/status.json. */
    Object statusDocument();

    /** The same document for a service that has stopped. */
    Object offlineStatusDocument();

    /**
     * The way to start and abort runs. A connector must call it only if its config allows commands.
     *
     * @param protocol its name as people write it, such as "MQTT". The audit log has it, in lower case, as the user.
     */
    RemoteCommands commands(String protocol);

    /** Offers to carry the setpoints of the MFCs that have {@code setpoints = "mqtt"}. */
    void carrySetpoints(SetpointRequester requester);

    /**
     * Something that several connectors use, such as an embedded broker. The first to ask for it starts it, and the service
     * closes it after them all. Call it only from {@link PlantConnector#start}.
     */
    <T extends AutoCloseable> T shared(Class<T> type, Supplier<T> start);
}
