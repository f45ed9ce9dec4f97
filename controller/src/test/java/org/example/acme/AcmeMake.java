package org.example.acme;

import java.time.Duration;
import java.util.List;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.mfc.internal.MfcMake;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.simulator.mfc.internal.SimulatedFlow;

/** Acme mass flow controllers, a toy make with an ASCII protocol. */
public final class AcmeMake implements MfcMake {
    record Settings(int address) {}

    @Override
    public String name() {
        return "acme";
    }

    @Override
    public int defaultBaud() {
        return 9600;
    }

    @Override
    public String defaultReferenceTemperature() {
        return "20 °C";
    }

    @Override
    public List<String> keys() {
        return List.of("address");
    }

    @Override
    public Settings readSettings(Section section) {
        return new Settings((int) section.integer("address", 1, 1, 99));
    }

    @Override
    public Driver driver(MfcConfig mfc, SerialLine line, Duration timeout) {
        return new AcmeDriver(line, mfc.settings(Settings.class).address(), mfc.fullScale());
    }

    @Override
    public Emulator emulator(MfcConfig mfc, SimulatedFlow flow) {
        return Emulator.ofText(
                new AcmeEmulator(mfc.settings(Settings.class).address(), flow::setSetpointFraction)::answer);
    }
}
