package org.flowverifier.controller.result.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Constants;

/** Recognizes the error that a sound MFC shows when its sccm is at another temperature than was assumed. */
public final class ReferenceMismatch {
    /** The reference temperatures that MFC makers use. */
    private static final List<Integer> USUAL_CELSIUS = List.of(0, 20, 25);

    /** How far the MFC's own error may move the result from that of the mismatch alone: a usual tolerance. */
    private static final double BAND = 0.01;

    /** 20 °C and 25 °C differ by 1.7 %, which an MFC may well be off by itself. */
    private static final double LEAST_ERROR = 0.05;

    private ReferenceMismatch() {}

    /** The warning has no figure of the run itself, so that the points of a calibration share one. */
    public static Optional<String> warning(MfcContext mfc, double errorShare) {
        if (!mfc.nominalInSccm() && mfc.scale().isEmpty()) {
            return Optional.empty();
        }
        double assumedK = mfc.nominalInSccm()
                ? Constants.ICE_POINT_K
                : mfc.scale().orElseThrow().referenceK();
        return USUAL_CELSIUS.stream()
                .filter(celsius -> Math.abs(error(assumedK, celsius)) > LEAST_ERROR
                        && Math.abs(error(assumedK, celsius) - errorShare) <= BAND)
                .min(Comparator.comparingDouble(celsius -> Math.abs(error(assumedK, celsius) - errorShare)))
                .map(celsius -> Words.format(
                                "An error near %+.1f %% usually means that the MFC is sound, and that its sccm is at the reference temperature %d °C. ",
                                100 * error(assumedK, celsius), celsius)
                        + cure(mfc, celsius));
    }

    private static double error(double assumedK, int trueCelsius) {
        return assumedK / (Constants.ICE_POINT_K + trueCelsius) - 1;
    }

    private static String cure(MfcContext mfc, int celsius) {
        String key = "reference_temperature = \"" + celsius + " °C\"";
        if (mfc.scale().isEmpty()) {
            return "--nominal is at 0 °C. Describe the MFC in the config, with " + key
                    + ", and give --mfc and --setpoint instead.";
        } else if (Math.abs(mfc.scale().get().referenceK() - Constants.ICE_POINT_K - celsius) < 0.5) {
            return "--nominal is at 0 °C. Give --setpoint instead.";
        }
        return "Check the MFC's label. If that is so, give its [[mfc]] in the config " + key
                + (mfc.nominalInSccm() ? ", and use --setpoint instead of --nominal." : ".");
    }
}
