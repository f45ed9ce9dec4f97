package org.flowverifier.controller.rateofrise;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.metrology.gas.Gas;

/** The gas that was last let into the vessel, kept in a file. It is forgotten before a change, so that a power cut can only cause a purge. */
public final class GasMemory {
    private final Optional<Path> file;
    private final boolean simulated;
    private final Leftover leftover;

    /** Without a directory it never asks for a purge: that is a plant of its own, which starts out with the test gas. */
    public GasMemory(Optional<Path> stateDirectory, boolean simulated) {
        this.simulated = simulated;
        file = stateDirectory.map(directory -> directory.resolve(simulated ? "simulated-gas" : "gas"));
        leftover = new Leftover(stateDirectory.isEmpty());
    }

    Leftover leftover() {
        return leftover;
    }

    /** Says whether the vessel must be purged for this gas. If so, it is taken to hold an unknown one until {@link #remember}. */
    boolean prepareFor(Gas gas) {
        boolean same = holds(gas);
        if (!same) {
            write("");
        }
        return !same;
    }

    boolean holds(Gas gas) {
        try {
            return file.isEmpty()
                    || (Files.exists(file.get())
                            ? new String(Files.readAllBytes(file.get()), UTF_8).equals(gas.formula() + "\n")
                            : simulated);
        } catch (IOException failure) {
            throw new ServiceException(complaint(failure), failure);
        }
    }

    void remember(Gas gas) {
        try {
            write(gas.formula() + "\n");
        } catch (ServiceException failure) {
            throw new FaultException("storage", String.valueOf(failure.getMessage()));
        }
    }

    private void write(String text) {
        file.ifPresent(kept -> TextFiles.replace(kept, text));
    }

    private String complaint(IOException failure) {
        return "Cannot keep the vessel's gas in " + file.orElseThrow() + ": " + TextFiles.reason(failure)
                + ". Inspect the disk.";
    }
}
