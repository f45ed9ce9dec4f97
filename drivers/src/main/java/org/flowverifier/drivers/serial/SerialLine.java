package org.flowverifier.drivers.serial;

import java.io.IOException;
import java.util.List;

/** A line on which each command is answered before the next is sent. */
public interface SerialLine extends AutoCloseable {
    /** Both are without their carriage returns. After a failure the next call tries afresh. */
    String ask(String command) throws IOException;

    /** For an answer of any number of lines, or of none. Nothing of it is left for the next command. */
    default List<String> askForAll(String command) throws IOException {
        return List.of(ask(command).split("\r", -1));
    }

    @Override
    default void close() {}
}
