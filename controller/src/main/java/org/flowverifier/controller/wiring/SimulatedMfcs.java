package org.flowverifier.controller.wiring;

import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.config.VesselTruth;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.mfc.internal.EmulatedLine;
import org.flowverifier.controller.mfc.internal.MfcMake;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.metrology.mfc.Tolerance;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.simulator.mfc.internal.SimulatedFlow;
import org.jspecify.annotations.Nullable;

/** Connects each serial MFC's driver to its make's emulator, and gives the simulated rig the resulting flow. */
final class SimulatedMfcs {
    private final VesselTruth truth;
    private volatile @Nullable DoubleSupplier mfcMolPerS;

    SimulatedMfcs(Config config) {
        truth = config.simulator().vessel();
    }

    /** The true flow of the MFC whose line is open, if there is one. */
    Optional<Double> flowMolPerS() {
        return Optional.ofNullable(mfcMolPerS).map(DoubleSupplier::getAsDouble);
    }

    SerialLine serialLine(Hardware.SerialMfc mfc) {
        MfcConfig config = mfc.config().orElseGet(() -> unconfiguredAlicat(mfc));
        var flow = new SimulatedFlow(truth.mfcGain(), truth.mfcBow(), truth.mfcHysteresis());
        MfcMake.Emulator emulator = MfcMake.named(config.source()).emulator(config, flow);
        mfcMolPerS = () -> flow.trueFraction() * mfc.fullScaleMolPerS();
        return new EmulatedLine(emulator, () -> mfcMolPerS = null);
    }

    /** The released constructor of {@code SerialMfc} describes an Alicat, with no more than its emulator needs. */
    private static MfcConfig unconfiguredAlicat(Hardware.SerialMfc mfc) {
        return new MfcConfig(
                mfc.port(),
                "",
                "",
                mfc.gas(),
                mfc.fullScale(),
                "sccm",
                mfc.fullScaleMolPerS() / mfc.fullScale(),
                Constants.ICE_POINT_K + 25,
                Constants.ATMOSPHERE_PA,
                new Tolerance(0, 0),
                "alicat",
                Optional.of(new MfcConfig.Port(mfc.port(), mfc.baud(), mfc.unit())));
    }
}
