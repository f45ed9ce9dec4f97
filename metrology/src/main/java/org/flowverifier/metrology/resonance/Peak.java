package org.flowverifier.metrology.resonance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A resonance found by a frequency sweep. Its gain, the ratio of microphone to loopback, is approximate and tends to be
 * low.
 */
public record Peak(double frequencyHz, double gain) {
    private static final double MIN_SIGNAL_TO_NOISE = 8;
    private static final double PROMINENCE = 1.5;

    /**
     * A peak must be the highest point within this fraction of its frequency, and must have fallen off at that
     * distance.
     */
    private static final double REACH = 0.005;

    /**
     * Finds the peaks within {@code halfSpanHz} of the centre. The background spectrum, which holds mains hum for
     * example, is subtracted.
     *
     * @param quiet the microphone's signal with the drive off, of the same length as the other two records
     */
    public static List<Peak> find(Baseband quiet, Baseband microphone, Baseband loopback, double halfSpanHz) {
        double[] background = quiet.spectrum();
        double[] heard = microphone.spectrum();
        double[] driven = loopback.spectrum();
        double binHz = 1 / (microphone.stepS() * heard.length);
        int middle = heard.length / 2;
        int reach = (int) Math.max(2, Math.max(REACH * microphone.centreHz(), 3 / microphone.durationS()) / binHz);
        int half = Math.min(middle - reach - 1, (int) (halfSpanHz / binHz));
        double noise = StatUtils.percentile(background, middle - half, 2 * half, 50);
        double[] response = new double[heard.length];
        Arrays.setAll(response, i -> heard[i] - background[i]);
        List<Peak> peaks = new ArrayList<>();
        for (int i = middle - half; i <= middle + half; i++) {
            double shoulder = Math.max(
                    StatUtils.max(response, i - reach, reach / 4 + 1),
                    StatUtils.max(response, i + reach - reach / 4, reach / 4 + 1));
            if (response[i] > MIN_SIGNAL_TO_NOISE * noise + 1e-3 * driven[i] + 0.1 * background[i]
                    && response[i] > PROMINENCE * shoulder
                    && response[i] >= StatUtils.max(response, i - reach, 2 * reach + 1)) {
                peaks.add(new Peak(microphone.centreHz() + (i - middle) * binHz, response[i] / driven[i]));
            }
        }
        return peaks;
    }
}
