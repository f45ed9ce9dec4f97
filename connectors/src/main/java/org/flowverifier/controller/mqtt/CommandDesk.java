package org.flowverifier.controller.mqtt;

import java.nio.file.Path;
import java.time.Duration;
import org.flowverifier.controller.connectors.internal.RemoteCommands;

/**
 * Takes commands from MQTT for a {@link Publisher}, and answers each.
 *
 * @deprecated The service handles commands itself if {@code mqtt.commands} is true. This class delegates to the same {@code
 *     CommandHandler}.
 */
@Deprecated
public final class CommandDesk {
    /** What the commands act on. */
    public interface Box extends RemoteCommands {
        @Override
        default void requireStopped() {}

        @Override
        default long abortCount() {
            return 0;
        }

        @Override
        default boolean isStopping() {
            return false;
        }
    }

    private final CommandHandler handler;

    public CommandDesk(String boxId, Path stateDirectory, Box box) {
        handler = new CommandHandler(boxId, stateDirectory, box);
    }

    /** Asks the tool for a setpoint, and returns whether it confirmed that id before the timeout. */
    public boolean order(String id, Object order, Duration timeout) {
        return handler.requestSetpoint(id, order, timeout);
    }

    CommandHandler handler() {
        return handler;
    }
}
