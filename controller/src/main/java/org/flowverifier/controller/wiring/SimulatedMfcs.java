package org.flowverifier.controller.wiring;

import java.io.IOException;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.VesselTruth;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.simulator.mfc.AlicatEmulator;
import org.jspecify.annotations.Nullable;

/** Emulated MFCs in place of those on serial lines. */
final class SimulatedMfcs {
    private final AlicatEmulator.Errors mfcErrors;

    private volatile @Nullable DoubleSupplier mfcMolPerS;

    SimulatedMfcs(Config config) {
        VesselTruth truth = config.simulator().vessel();
        mfcErrors = new AlicatEmulator.Errors(truth.mfcGain(), truth.mfcBow(), truth.mfcHysteresis());
    }

    /** The true flow of the MFC whose line is open, if one is. */
    Optional<Double> flowMolPerS() {
        return Optional.ofNullable(mfcMolPerS).map(DoubleSupplier::getAsDouble);
    }

    SerialLine serialLine(Hardware.SerialMfc mfc) {
        var emulator = new AlicatEmulator(
                mfc.unit(),
                mfc.fullScale(),
                mfc.gas().name().equals("mixture") ? "Mix" : mfc.gas().formula(),
                mfcErrors);
        mfcMolPerS = () -> emulator.flowShare() * mfc.fullScaleMolPerS();
        return new SerialLine() {
            @Override
            public String ask(String command) throws IOException {
                return emulator.answer(command).orElseThrow(() -> new IOException("no answer"));
            }

            @Override
            public void close() {
                mfcMolPerS = null;
            }
        };
    }
}
