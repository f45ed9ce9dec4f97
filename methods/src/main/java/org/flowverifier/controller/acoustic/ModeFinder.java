package org.flowverifier.controller.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.commons.math3.complex.Complex;
import org.flowverifier.controller.acoustic.ResponseRecorder.Response;
import org.flowverifier.controller.acoustic.internal.AcousticTask;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.resonance.ModeSearch;
import org.flowverifier.metrology.resonance.Peak;
import org.flowverifier.metrology.resonance.Resonance;
import org.flowverifier.metrology.resonance.RingDown;
import org.flowverifier.metrology.resonance.Scan;
import org.flowverifier.realtime.feedback.Drive;
import org.flowverifier.realtime.feedback.LockIn;
import org.jspecify.annotations.Nullable;

/**
 * Finds the wanted mode without a person's help. It sweeps around each predicted frequency, picks the peak that the other modes
 * confirm, measures its ring-down, and then sets it oscillating. Each step orders one recording and names the step that takes
 * it. All of them run on the audio ring's thread.
 */
final class ModeFinder {
    static final String SILENT_LOOPBACK =
            "The loopback is silent. Inspect the wire from the right output to the right input, and the card's levels.";
    /** A mode that still rings from the last run, or an audio dropout, can spoil one try. */
    static final int MOST_TRIES = 3;

    /** The search covers this share on each side of a prediction, which allows for gas that is off the wall's temperature. */
    private static final double SEARCH_SHARE = 0.06;
    /** With its margin, this still fits in the band of the lock-in's frames. */
    private static final double WIDEST_SEARCH_HZ = 150;
    /** The sweep goes beyond the searched band, so that its ends do not distort a peak at the edge. */
    private static final double SWEEP_MARGIN = 1.15;
    /** Long enough to excite a narrow mode in passing. */
    private static final double SWEEP_S = 2;
    /** Takes in the sweep, and the ringing after it that resolves close peaks. */
    private static final double LISTEN_S = 4.5;
    /** Of full scale. The modes' gains are not known yet, so the level is modest. */
    private static final double SWEEP_LEVEL = 0.3;
    /** Of full scale. A connected loopback returns far more of the sweep than this. */
    private static final double FAINTEST_LOOPBACK = 0.02;

    /** The lock-in's band is this share of the frequency, so that the mode stays in it while the gas cools. */
    private static final double BANDWIDTH_SHARE = 0.02;
    /** A narrower band would make the lock-in too slow. */
    private static final double NARROWEST_BAND_HZ = 1;
    /** A wider band would only let in more noise. */
    private static final double WIDEST_BAND_HZ = 20;
    /** The nearest other peak lies at least this many bandwidths away, so that the lock-in rejects it. */
    private static final double NEIGHBOUR_BANDWIDTHS = 3;
    /** Long enough for a mode to build up most of its amplitude. */
    private static final double TONE_S = 3;
    /** Long enough to fit the decay of a narrow mode. */
    private static final double DECAY_S = 4;
    /** Of full scale. It keeps the speaker's signal clear of clipping. */
    private static final double LOUDEST_LEVEL = 0.6;
    /** Of full scale, at the microphone. It leaves room for an error in the gain that the sweep gave. */
    private static final double RING_DOWN_RESPONSE = 0.3;
    /** Of full scale, at the microphone. The ring-down has measured the gain, so less room is needed. */
    private static final double SCAN_RESPONSE = 0.5;

    /** A scan is timed in the mode's decay times. For a broad mode, the decay time is taken to be this long. */
    private static final double SHORTEST_DECAY_S = 0.5;
    /** Keeps the scan of a very narrow mode within minutes. */
    private static final double LONGEST_DECAY_S = 20;
    /** The fit covers so many half-widths on each side, which takes in the peak and some background. */
    private static final double SCAN_HALF_WIDTHS = 6;
    /** The scan's sweep goes beyond the fitted band, so that its ends do not distort the fit. */
    private static final double SCAN_MARGIN = 1.5;
    /** Decay times of silence, in which the ring-down's tone dies away. */
    private static final double SILENCE_DECAYS = 8;
    /** Decay times that the scan's sweep lasts. */
    private static final double SWEEP_DECAYS = 6;
    /** Decay times that are recorded: the sweep, and then the ringing until it has died away. */
    private static final double RECORDED_DECAYS = 15;

    /** The mode's resonance by the sound card's clock, and the drive that sustains it. */
    record Tuning(Resonance resonance, Drive.Sustain drive) {}

    private final ResponseRecorder recorder;
    private final AcousticTask task;
    private final List<Double> predictedHz;
    private final double transducerDelayS;
    private final List<ModeSearch.Window> windows = new ArrayList<>();
    private volatile @Nullable Tuning tuning;
    private int tries;

    /** The wanted mode's frequency comes last, so that the least time passes between finding it and ringing it down. */
    ModeFinder(ResponseRecorder recorder, AcousticTask task, List<Double> predictedHz, double transducerDelayS) {
        this.recorder = recorder;
        this.task = task;
        this.predictedHz = predictedHz;
        this.transducerDelayS = transducerDelayS;
        recorder.startWith(this::beginTry);
    }

    /** Valid once the recorder has finished without a problem. */
    Tuning tuning() {
        return Objects.requireNonNull(tuning);
    }

    private void beginTry() {
        tries++;
        windows.clear();
        listenToBackground();
    }

    private void listenToBackground() {
        double centreHz = predictedHz.get(windows.size());
        record(
                silence(centreHz, SWEEP_MARGIN * searchedHz(centreHz)),
                LISTEN_S,
                background -> sweep(centreHz, background));
    }

    private void sweep(double centreHz, Response background) {
        double reachHz = SWEEP_MARGIN * searchedHz(centreHz);
        var sweep = new Drive.Sweep(centreHz, reachHz, 0, SWEEP_S, centreHz - reachHz, centreHz + reachHz, SWEEP_LEVEL);
        record(sweep, LISTEN_S, swept -> findPeaks(centreHz, background, swept));
    }

    private void findPeaks(double centreHz, Response background, Response swept) {
        if (swept.loopback().values().stream().noneMatch(value -> value.abs() > FAINTEST_LOOPBACK)) {
            throw new InputException(SILENT_LOOPBACK);
        }
        windows.add(new ModeSearch.Window(
                centreHz,
                Peak.find(background.microphone(), swept.microphone(), swept.loopback(), searchedHz(centreHz))));
        if (windows.size() < predictedHz.size()) {
            listenToBackground();
        } else {
            identify();
        }
    }

    private void identify() {
        if (windows.stream().allMatch(window -> window.peaks().isEmpty())) {
            throw new InputException(
                    "Nothing answers near any mode. Inspect the microphone and the speaker, and check that the gas is the one named.");
        }
        ModeSearch.Window wanted = windows.get(windows.size() - 1);
        Peak peak = ModeSearch.identify(wanted, windows.subList(0, windows.size() - 1));
        double neighbourHz = wanted.peaks().stream()
                .filter(other -> !other.equals(peak))
                .mapToDouble(other -> Math.abs(other.frequencyHz() - peak.frequencyHz()))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        double bandwidthHz = Math.min(BANDWIDTH_SHARE * peak.frequencyHz(), neighbourHz / NEIGHBOUR_BANDWIDTHS);
        ringDown(peak, Math.max(NARROWEST_BAND_HZ, Math.min(WIDEST_BAND_HZ, bandwidthHz)));
    }

    private void ringDown(Peak peak, double bandwidthHz) {
        double hertz = peak.frequencyHz();
        double settlingS = LockIn.settlingS(bandwidthHz);
        double level = Math.min(LOUDEST_LEVEL, RING_DOWN_RESPONSE / peak.gain());
        var tone = new Drive.Sweep(hertz, bandwidthHz, settlingS, settlingS + TONE_S, hertz, hertz, level);
        record(tone, 2 * settlingS + TONE_S + DECAY_S, response -> fitRingDown(response, bandwidthHz));
    }

    private void fitRingDown(Response response, double bandwidthHz) {
        double settlingS = LockIn.settlingS(bandwidthHz);
        RingDown decay = RingDown.after(response.microphone(), response.loopback(), settlingS);
        Complex gain = decay.gain(response.microphone(), response.loopback(), settlingS);
        var drive = new Drive.Sustain(
                decay.frequencyHzAt(response.microphone().durationS()),
                bandwidthHz,
                decay.resonance().halfWidthHz().value(),
                gain.abs(),
                gain.getArgument(),
                transducerDelayS);
        tuning = new Tuning(decay.resonance(), drive);
        switch (task) {
            case RINGDOWN -> recorder.finish();
            case SCAN -> scan(drive);
            default -> recorder.finishWith(drive);
        }
    }

    /** One sweep from silence to silence holds the whole frequency response. Steps in frequency would each need a wait. */
    private void scan(Drive.Sustain mode) {
        double decayS = Math.min(LONGEST_DECAY_S, Math.max(SHORTEST_DECAY_S, 1 / (2 * Math.PI * mode.halfWidthHz())));
        double halfHz = SCAN_HALF_WIDTHS * mode.halfWidthHz();
        double centreHz = mode.centreHz();
        double bandwidthHz = Math.max(mode.bandwidthHz(), 2 * halfHz);
        var sweep = new Drive.Sweep(
                centreHz,
                bandwidthHz,
                0,
                SWEEP_DECAYS * decayS,
                centreHz - SCAN_MARGIN * halfHz,
                centreHz + SCAN_MARGIN * halfHz,
                Math.min(LOUDEST_LEVEL, SCAN_RESPONSE / mode.gain()));
        double recordedS = RECORDED_DECAYS * decayS + LockIn.settlingS(bandwidthHz);
        record(
                silence(centreHz, bandwidthHz),
                SILENCE_DECAYS * decayS,
                unused -> record(sweep, recordedS, response -> fitScan(response, mode, halfHz)));
    }

    private void fitScan(Response response, Drive.Sustain mode, double halfHz) {
        tuning = new Tuning(
                Scan.of(response.microphone(), response.loopback(), mode.centreHz(), halfHz)
                        .fit(),
                mode);
        recorder.finish();
    }

    /** If the next step fails, the search begins again while tries remain. */
    private void record(Drive drive, double durationS, Consumer<Response> nextStep) {
        recorder.record(drive, durationS, response -> {
            try {
                nextStep.accept(response);
            } catch (InputException failure) {
                if (tries >= MOST_TRIES) {
                    throw failure;
                }
                beginTry();
            }
        });
    }

    /** How far the search goes on each side of a predicted frequency. */
    private static double searchedHz(double centreHz) {
        return Math.min(WIDEST_SEARCH_HZ, SEARCH_SHARE * centreHz);
    }

    /** A drive that only listens. */
    private static Drive silence(double centreHz, double bandwidthHz) {
        return new Drive.Sweep(centreHz, bandwidthHz, 0, 1, centreHz, centreHz, 0);
    }
}
