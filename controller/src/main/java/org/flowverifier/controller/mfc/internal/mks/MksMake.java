package org.flowverifier.controller.mfc.internal.mks;

import java.time.Duration;
import java.util.List;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.config.internal.BusSettings;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.mfc.internal.MfcMake;
import org.flowverifier.controller.mfc.internal.Nameplates;
import org.flowverifier.controller.mfc.internal.NumberedUnit;
import org.flowverifier.controller.mfc.internal.ProtocolDriver;
import org.flowverifier.drivers.mfc.internal.mks.MksMfc;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.simulator.mfc.internal.MksEmulator;
import org.flowverifier.simulator.mfc.internal.SimulatedFlow;

/** MKS G-series mass flow controllers, by their RS-485 protocol. */
public final class MksMake implements MfcMake {
    private static final String ADDRESS_KEY = "address";

    @Override
    public String name() {
        return "mks";
    }

    @Override
    public int defaultBaud() {
        return 9600;
    }

    @Override
    public List<String> keys() {
        return List.of(ADDRESS_KEY, BusSettings.GAS_LABEL_KEY);
    }

    @Override
    public Record readSettings(Section section) {
        return NumberedUnit.read(section, ADDRESS_KEY, MksMfc.ANY_ADDRESS);
    }

    @Override
    public Driver driver(MfcConfig mfc, SerialLine line, Duration timeout) {
        return new ProtocolDriver(
                mfc, new MksMfc(line, mfc.settings(NumberedUnit.class).address()));
    }

    @Override
    public Emulator emulator(MfcConfig mfc, SimulatedFlow flow) {
        NumberedUnit settings = mfc.settings(NumberedUnit.class);
        return new MksEmulator(settings.address(), Nameplates.of(mfc, settings), flow)::receive;
    }
}
