package org.flowverifier.controller.mfc.internal;

import java.util.Locale;
import java.util.Optional;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** Reads the value of {@code --setpoint}. */
final class SetpointText {
    /** Below this fraction of full scale, no MFC controls its flow, and some protocols would round it to zero. */
    private static final double LEAST_FRACTION = 0.001;

    private SetpointText() {}

    /** The setpoint in the MFC's own unit, at its own reference conditions. A number without a unit is in that unit. */
    static double parse(String text, MfcConfig mfc) {
        String fullScale = Words.digits(mfc.fullScale(), 6) + " " + mfc.unit();
        String withUnit = text.strip().matches("[+-]?[\\d.]+([eE][+-]?\\d+)?") ? text + " " + mfc.unit() : text;
        double value = read(withUnit.replaceFirst("(?i)%\\s*F\\.?S\\.?\\s*$", "%"), mfc)
                .map(exact -> Double.parseDouble(Words.digits(exact, 12)))
                .orElseThrow(() -> new InputException("--setpoint: " + Words.quote(text)
                        + " is not a setpoint. Give it in % of full scale or in the MFC's own unit, as in 50% or "
                        + Words.digits(mfc.fullScale() / 2, 6) + mfc.unit() + "."));
        if (value < LEAST_FRACTION * mfc.fullScale() * (1 - 1e-9) || value > mfc.fullScale()) {
            throw new InputException("--setpoint: " + Words.quote(text) + " is outside the range of " + mfc.name()
                    + ". Give from 0.1 % to 100 % of its full scale, which is " + fullScale + ".");
        }
        return value;
    }

    /** Whether a flow is in sccm or slm, which mean nothing without their reference conditions. */
    static boolean isStandardVolume(String flow) {
        return !flow.toLowerCase(Locale.ROOT).contains("mol")
                && Quantity.parse(flow, Dimension.FLOW, Dimension.MASS_FLOW).dimension() == Dimension.FLOW;
    }

    private static Optional<Double> read(String text, MfcConfig mfc) {
        try {
            Quantity given = Quantity.parse(text, Dimension.RATIO, Dimension.FLOW);
            if (given.dimension() == Dimension.RATIO) {
                return Optional.of(given.value() * mfc.fullScale());
            }
            return isStandardVolume(text)
                    ? Optional.of(given.value()
                            / Quantity.parse("1 " + mfc.unit(), Dimension.FLOW).value())
                    : Optional.empty();
        } catch (InputException unreadable) {
            return Optional.empty();
        }
    }
}
