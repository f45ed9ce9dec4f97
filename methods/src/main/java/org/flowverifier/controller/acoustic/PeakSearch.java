package org.flowverifier.controller.acoustic;

import java.util.List;
import java.util.stream.IntStream;
import org.flowverifier.controller.acoustic.ResponseRecorder.Response;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.resonance.ModeSearch;
import org.flowverifier.metrology.resonance.Peak;
import org.flowverifier.realtime.feedback.Drive;
import org.flowverifier.realtime.feedback.LockIn;

/** Sweeps around the predicted frequencies of up to three modes at once, and finds the peaks near each. */
final class PeakSearch {
    static final String SILENT_LOOPBACK =
            "The loopback is silent. Inspect the wire from the right output to the right input, and the card's levels.";

    /** Takes in the sweep, and the ringing after it that resolves close peaks. */
    static final double LISTEN_S = 4.5;

    /** The search covers this share on each side of a prediction, which allows for gas that is off the wall's temperature. */
    private static final double SEARCH_SHARE = 0.06;

    /** With its margin, this still fits in the band of the lock-in's frames. */
    private static final double WIDEST_SEARCH_HZ = 150;

    /** The sweep goes beyond the searched band, so that its ends do not distort a peak at the edge. */
    private static final double SWEEP_MARGIN = 1.15;

    /** Long enough to excite a narrow mode in passing. */
    private static final double SWEEP_S = 2;

    /** Of full scale. The modes' gains are not known yet, so the level is modest, and three sweeps together do not clip. */
    private static final double SWEEP_LEVEL = 0.3;

    /** Of full scale. A connected loopback returns far more of the sweep than this. */
    private static final double FAINTEST_LOOPBACK = 0.02;

    /** A peak must be this many times as strong as any alias of another sweep's peak could be. */
    private static final double ALIAS_MARGIN = 2;

    private PeakSearch() {}

    /** Drives that only listen, to the same bands as the sweeps. */
    static List<Drive> silences(List<Double> centresHz) {
        return centresHz.stream().map(hertz -> silence(hertz, reachHz(hertz))).toList();
    }

    static Drive silence(double centreHz, double bandwidthHz) {
        return new Drive.Sweep(centreHz, bandwidthHz, 0, 1, centreHz, centreHz, 0);
    }

    static List<Drive> sweeps(List<Double> centresHz) {
        return centresHz.stream()
                .<Drive>map(hertz -> new Drive.Sweep(
                        hertz, reachHz(hertz), 0, SWEEP_S, hertz - reachHz(hertz), hertz + reachHz(hertz), SWEEP_LEVEL))
                .toList();
    }

    /** The peaks in each band. Throws if the loopback or the microphone gives nothing. */
    static List<ModeSearch.Window> windows(List<Response> background, List<Response> swept) {
        if (swept.get(0).loopback().values().stream().noneMatch(value -> value.abs() > FAINTEST_LOOPBACK)) {
            throw new InputException(SILENT_LOOPBACK);
        }
        List<ModeSearch.Window> windows = IntStream.range(0, swept.size())
                .mapToObj(i -> window(background.get(i), swept.get(i)))
                .toList();
        if (windows.stream().allMatch(window -> window.peaks().isEmpty())) {
            throw new InputException(
                    "Nothing answers near any mode. Inspect the microphone and the speaker, and check that the gas is the one named.");
        }
        double framesPerS = 1 / swept.get(0).microphone().stepS();
        return windows.stream()
                .map(window -> withoutAliases(window, windows, framesPerS))
                .toList();
    }

    private static ModeSearch.Window window(Response background, Response swept) {
        double centreHz = swept.microphone().centreHz();
        return new ModeSearch.Window(
                centreHz,
                Peak.find(background.microphone(), swept.microphone(), swept.loopback(), searchedHz(centreHz)));
    }

    /** A little of another band's peak passes the lock-in's filter, and the frame rate can fold it into this band. */
    private static ModeSearch.Window withoutAliases(
            ModeSearch.Window window, List<ModeSearch.Window> all, double framesPerS) {
        double centreHz = window.predictedHz();
        double aliasGain = all.stream()
                .flatMap(other -> other.peaks().stream())
                .filter(peak -> Math.abs(peak.frequencyHz() - centreHz) >= framesPerS - searchedHz(centreHz))
                .mapToDouble(peak -> peak.gain() * LockIn.gainAt(peak.frequencyHz() - centreHz, reachHz(centreHz)))
                .max()
                .orElse(0);
        return new ModeSearch.Window(
                centreHz,
                window.peaks().stream()
                        .filter(peak -> peak.gain() > ALIAS_MARGIN * aliasGain)
                        .toList());
    }

    private static double reachHz(double centreHz) {
        return SWEEP_MARGIN * searchedHz(centreHz);
    }

    /** How far the search goes on each side of a predicted frequency. */
    private static double searchedHz(double centreHz) {
        return Math.min(WIDEST_SEARCH_HZ, SEARCH_SHARE * centreHz);
    }
}
