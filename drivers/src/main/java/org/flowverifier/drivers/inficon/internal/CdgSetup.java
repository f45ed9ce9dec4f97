package org.flowverifier.drivers.inficon.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import org.flowverifier.drivers.GaugeCalibration;

/**
 * The CDG that the config describes. Every frame is checked against it.
 *
 * @param heated whether the config corrects for a heated gauge
 */
public record CdgSetup(String port, GaugeCalibration calibration, boolean heated) {
    /** Allows for rounding only. Neighbouring ranges differ by 10 % or more. */
    private static final double RANGE_TOLERANCE = 1e-6;

    /** The subject of a message about this gauge. */
    String subject() {
        return "The INFICON CDG on " + port;
    }

    /** Says why the frame's reading must not be used, if there is a reason. */
    Optional<String> objection(CdgFrame frame) {
        double expectedTorr = calibration.fullScalePa() / CdgRanges.PA_PER_TORR;
        String problem;
        if (!frame.unit().equals("Torr")) {
            // The frame does not tell a head ranged in mbar from one that only displays mbar, and a mistake would be 33
            // %.
            problem = "is set to " + frame.unit()
                    + ", but the config's range is in Torr. Set the gauge to Torr. A head that is ranged in mbar is not supported.";
        } else if (Double.isNaN(frame.fullScaleTorr())) {
            problem =
                    "reports no valid range. Check that it is a CDG025D to CDG200D: the Cube CDGsci is not supported.";
        } else if (Math.abs(frame.fullScaleTorr() / expectedTorr - 1) > RANGE_TOLERANCE) {
            problem = "reports a full scale of " + plain(frame.fullScaleTorr()) + " Torr, but the config has "
                    + plain(expectedTorr)
                    + " Torr. Check that it is the right gauge, and set pressure_gauge.full_scale.";
        } else if (frame.isWarmingUp()) {
            problem = "is still warming up. Wait until it has reached its temperature.";
        } else if (frame.isHeated() != heated) {
            problem = heated
                    ? "is not heated, but the config corrects for a heated gauge. Remove pressure_gauge.temperature."
                    : "is heated, and its readings need a correction for that. Set pressure_gauge.temperature.";
        } else if (!frame.isMeasuring()) {
            problem = "is adjusting its zero, or is in a service mode. Let it finish, or switch it off and on.";
        } else if (frame.hasError() && !frame.isOverRange()) {
            // A pressure overflow is one of the extended errors, and a vessel that is too full must still be pumped
            // out.
            problem =
                    "reports an error, which may be in its heater, its temperature or its zero. Switch it off and on, and have it serviced if the error stays.";
        } else {
            return Optional.empty();
        }
        return Optional.of(subject() + " " + problem);
    }

    private static String plain(double value) {
        return new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString();
    }
}
