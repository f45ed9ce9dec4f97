package org.flowverifier.controller.mfc.internal;

import java.time.Duration;
import java.util.Optional;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.mfc.Setpoints;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.drivers.serial.Alicat;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.drivers.serial.internal.AlicatSettings;
import org.flowverifier.drivers.serial.internal.AlicatSettings.Amount;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Unit;

/** Sets an Alicat, once all that it can tell of itself agrees with the config. A zero is set whatever it tells. */
public final class AlicatSetpoints implements Setpoints {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);
    private static final double FULL_SCALE_SLACK = 1e-3;
    private static final double TEMPERATURE_SLACK_K = 0.02;
    /** It shows 14.696 psia as 14.70. */
    private static final double PRESSURE_SLACK = 4e-4;

    private final MfcConfig mfc;
    private final SerialLine line;
    private final Alicat alicat;
    private boolean settingsChecked;

    public AlicatSetpoints(MfcConfig mfc, SerialLine line) {
        this.mfc = mfc;
        this.line = line;
        alicat = new Alicat(line, mfc.port().orElseThrow().unit(), mfc.fullScale(), TIMEOUT);
    }

    @Override
    public void set(double setpoint) {
        if (setpoint != 0) {
            requireGas();
            if (!settingsChecked) {
                require(alicat.settings());
                settingsChecked = true;
            }
        }
        alicat.set(setpoint);
    }

    @Override
    public void verify(double setpoint) {
        alicat.verify(setpoint);
        if (setpoint != 0) {
            requireGas();
        }
    }

    @Override
    public void close() {
        line.close();
    }

    private void requireGas() {
        Optional<String> objection = AlicatGases.objection(alicat.gas(), mfc.gas());
        if (objection.isPresent()) {
            throw failure(objection.get());
        }
    }

    private void require(AlicatSettings told) {
        String unit = told.setpointUnit().orElse(mfc.unit());
        if (!configUnit(unit).equals(mfc.unit())) {
            throw failure("takes its setpoint in " + Words.quote(unit) + ", but full_scale is in " + mfc.unit()
                    + ". Make it control mass flow in SCCM or SLPM, and give full_scale in the same unit.");
        }
        told.fullScale()
                .filter(scale -> configUnit(scale.unit()).equals(mfc.unit()))
                .filter(scale -> Math.abs(scale.value() / mfc.fullScale() - 1) > FULL_SCALE_SLACK)
                .ifPresent(scale -> {
                    throw differs("full scale", scale, "full_scale");
                });
        Optional<Amount> temperature = told.referenceTemperature();
        if (temperature.isPresent()
                && Math.abs(inSi(temperature.get(), Dimension.TEMPERATURE) - mfc.referenceK()) > TEMPERATURE_SLACK_K) {
            throw differs("reference temperature", temperature.get(), "reference_temperature");
        } else if (temperature.isEmpty()
                && unit.startsWith("N")
                && Math.abs(mfc.referenceK() - Constants.ICE_POINT_K - 25) < TEMPERATURE_SLACK_K) {
            throw failure("is in " + unit + ", which is at 0 °C unless that was changed, but the config has 25 °C. "
                    + "Give reference_temperature, or select a standard unit on it.");
        }
        told.referencePressure()
                .filter(pressure ->
                        Math.abs(inSi(pressure, Dimension.PRESSURE) / mfc.referencePa() - 1) > PRESSURE_SLACK)
                .ifPresent(pressure -> {
                    throw differs("reference pressure", pressure, "reference_pressure");
                });
    }

    /** Standard and normal units differ only in their reference conditions. */
    private static String configUnit(String label) {
        if (label.matches("(?i)[SN](CCM|(mL|cm3)/m(in)?)")) {
            return "sccm";
        }
        return label.matches("(?i)[SN](LPM|LM|L/m(in)?)") ? "slm" : label;
    }

    private double inSi(Amount amount, Dimension dimension) {
        // A backtick is its degree sign, and a final A marks an absolute pressure.
        String symbol = amount.unit().replace("`", "");
        return Unit.find(symbol)
                .or(() -> Unit.find(symbol.replaceFirst("A$", "")))
                .filter(unit -> unit.dimension() == dimension)
                .orElseThrow(() -> failure("gives its reference " + Words.label(dimension) + " in "
                        + Words.quote(amount.unit()) + ", which is not understood. Select °C and PSIA for it."))
                .toSi(amount.value());
    }

    private HardwareException differs(String what, Amount told, String key) {
        return failure("has the " + what + " " + Words.digits(told.value(), 6) + " "
                + told.unit().replace('`', '°') + ", which is not the config's. Correct " + key + " for " + mfc.name()
                + ", or the Alicat's setting.");
    }

    private static HardwareException failure(String complaint) {
        return new HardwareException("The Alicat " + complaint);
    }
}
