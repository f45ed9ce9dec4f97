package org.flowverifier.controller.mfc.internal.bronkhorst;

import java.time.Duration;
import java.util.List;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.config.internal.BusSettings;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.mfc.internal.MfcMake;
import org.flowverifier.controller.mfc.internal.Nameplates;
import org.flowverifier.controller.mfc.internal.NumberedUnit;
import org.flowverifier.controller.mfc.internal.ProtocolDriver;
import org.flowverifier.drivers.mfc.internal.bronkhorst.BronkhorstMfc;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.simulator.mfc.internal.BronkhorstEmulator;
import org.flowverifier.simulator.mfc.internal.SimulatedFlow;

/** Bronkhorst mass flow controllers, by the binary ProPar protocol. */
public final class BronkhorstMake implements MfcMake {
    private static final String ADDRESS_KEY = "node";

    @Override
    public String name() {
        return "bronkhorst";
    }

    @Override
    public int defaultBaud() {
        return 38_400;
    }

    @Override
    public List<String> keys() {
        return List.of(ADDRESS_KEY, BusSettings.GAS_LABEL_KEY);
    }

    @Override
    public Record readSettings(Section section) {
        return NumberedUnit.read(section, ADDRESS_KEY, BronkhorstMfc.LOCAL_NODE);
    }

    @Override
    public Driver driver(MfcConfig mfc, SerialLine line, Duration timeout) {
        return new ProtocolDriver(
                mfc, new BronkhorstMfc(line, mfc.settings(NumberedUnit.class).address()));
    }

    @Override
    public Emulator emulator(MfcConfig mfc, SimulatedFlow flow) {
        NumberedUnit settings = mfc.settings(NumberedUnit.class);
        return new BronkhorstEmulator(settings.address(), Nameplates.of(mfc, settings), flow)::receive;
    }
}
