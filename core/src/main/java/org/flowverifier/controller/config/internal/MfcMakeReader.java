package org.flowverifier.controller.config.internal;

import java.util.List;
import org.flowverifier.controller.internal.Extension;
import org.flowverifier.drivers.serial.internal.Parity;

/** The part of an MFC make that reads its {@code [[mfc]]} sections. Its name is the value of {@code setpoints}. */
public interface MfcMakeReader extends Extension {
    /** The reference conditions of sccm in the semiconductor industry. */
    String USUAL_REFERENCE_TEMPERATURE = "0 °C";

    String USUAL_REFERENCE_PRESSURE = "101.325 kPa";

    /** The settings of a make that has no config keys of its own. */
    record NoSettings() {}

    /** The default of {@code baud}. */
    int defaultBaud();

    /** The serial port's parity. There are always 8 data bits and 1 stop bit. */
    default Parity parity() {
        return Parity.NONE;
    }

    /** The default of {@code reference_temperature}: the temperature at which this make defines its sccm. */
    default String defaultReferenceTemperature() {
        return USUAL_REFERENCE_TEMPERATURE;
    }

    /** The default of {@code reference_pressure}. */
    default String defaultReferencePressure() {
        return USUAL_REFERENCE_PRESSURE;
    }

    /** This make's own keys of {@code [[mfc]]}, such as an address. Document each in docs/config.md. */
    default List<String> keys() {
        return List.of();
    }

    /** Reads those keys into a record, which the driver gets back from {@code MfcConfig.settings}. */
    default Record readSettings(Section section) {
        return new NoSettings();
    }
}
