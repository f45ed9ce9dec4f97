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

/**
 * What is known of the gas in the vessel. Its formula is kept in a file, which is cleared before a change of gas, so that
 * the worst that a power cut can cause is an extra purge.
 */
final class VesselContents {
    private final Optional<Path> file;
    private final boolean simulated;
    private final ResidualGas residualGas;

    /** Without a directory no purge is ever needed: the plant serves one run, and starts out holding the test gas. */
    VesselContents(Optional<Path> stateDirectory, boolean simulated) {
        this.simulated = simulated;
        file = stateDirectory.map(directory -> directory.resolve(simulated ? "simulated-gas" : "gas"));
        residualGas = new ResidualGas(stateDirectory.isEmpty());
    }

    ResidualGas residualGas() {
        return residualGas;
    }

    /** Says whether the vessel must be purged for this gas. If so, its gas counts as unknown until {@link #remember}. */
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
            throw new ServiceException(
                    "Cannot read the record of the vessel's gas in " + file.orElseThrow() + ": "
                            + TextFiles.reason(failure) + ". Inspect the disk.",
                    failure);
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
        file.ifPresent(path -> TextFiles.replace(path, text));
    }
}
