package org.flowverifier.controller.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.commons.math3.complex.Complex;
import org.flowverifier.controller.acoustic.ResponseRecorder.Response;
import org.flowverifier.controller.acoustic.internal.AcousticTask;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.acoustic.Mode;
import org.flowverifier.metrology.resonance.ModeSearch;
import org.flowverifier.metrology.resonance.Peak;
import org.flowverifier.metrology.resonance.Resonance;
import org.flowverifier.metrology.resonance.RingDown;
import org.flowverifier.metrology.resonance.Scan;
import org.flowverifier.realtime.feedback.Drive;
import org.flowverifier.realtime.feedback.LockIn;

/**
 * Finds the modes without a person's help. It sweeps around each predicted frequency, picks the peaks that confirm each other,
 * measures their ring-downs, and then sets them oscillating. Each step orders one recording and names the step that takes
 * it. All of them run on the audio ring's thread.
 */
final class ModeFinder {
    /** A mode that still rings from the last run, or an audio dropout, can spoil one try. */
    static final int MOST_TRIES = 3;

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

    record Prediction(Mode mode, double frequencyHz) {}

    /** A mode's resonance by the sound card's clock, and the drive that sustains it. */
    record Tuning(Mode mode, Resonance resonance, Drive.Sustain drive) {}

    /** A mode's peak in the sweep, and the lock-in's bandwidth that keeps its neighbours out. */
    private record Found(Mode mode, Peak peak, double bandwidthHz) {}

    private final ResponseRecorder recorder;
    private final AcousticTask task;
    private final List<Prediction> predictions;
    private final boolean mainIsRequired;
    private final double transducerDelayS;

    private volatile List<Tuning> tunings = List.of();
    private int tries;

    /** The main mode comes first. A measurement tracks the others too, and a tool uses them only to confirm it. */
    ModeFinder(
            ResponseRecorder recorder,
            AcousticTask task,
            List<Prediction> predictions,
            boolean mainIsRequired,
            double transducerDelayS) {
        this.recorder = recorder;
        this.task = task;
        this.predictions = predictions;
        this.mainIsRequired = mainIsRequired;
        this.transducerDelayS = transducerDelayS;
        recorder.startWith(this::beginTry);
    }

    List<Mode> soughtModes() {
        return predictions.stream()
                .limit(task == AcousticTask.MEASURE ? predictions.size() : 1)
                .map(Prediction::mode)
                .toList();
    }

    /** The modes that were found. Valid once the recorder has finished without a problem. */
    List<Tuning> tunings() {
        return tunings;
    }

    private void beginTry() {
        tries++;
        List<Double> centresHz =
                predictions.stream().map(Prediction::frequencyHz).toList();
        record(
                PeakSearch.silences(centresHz),
                PeakSearch.LISTEN_S,
                background -> record(
                        PeakSearch.sweeps(centresHz),
                        PeakSearch.LISTEN_S,
                        swept -> identify(PeakSearch.windows(background, swept))));
    }

    private void identify(List<ModeSearch.Window> windows) {
        List<Mode> sought = soughtModes();
        ringDown(forEachMode(sought, i -> {
            ModeSearch.Window wanted = windows.get(i);
            Peak peak = ModeSearch.identify(
                    wanted,
                    windows.stream().filter(other -> !other.equals(wanted)).toList());
            double neighbourHz = wanted.peaks().stream()
                    .filter(other -> !other.equals(peak))
                    .mapToDouble(other -> Math.abs(other.frequencyHz() - peak.frequencyHz()))
                    .min()
                    .orElse(Double.POSITIVE_INFINITY);
            double bandwidthHz = Math.min(BANDWIDTH_SHARE * peak.frequencyHz(), neighbourHz / NEIGHBOUR_BANDWIDTHS);
            return new Found(sought.get(i), peak, Math.max(NARROWEST_BAND_HZ, Math.min(WIDEST_BAND_HZ, bandwidthHz)));
        }));
    }

    private void ringDown(List<Found> modes) {
        double settlingS = modes.stream()
                .mapToDouble(found -> LockIn.settlingS(found.bandwidthHz))
                .max()
                .orElseThrow();
        List<Drive> tones = modes.stream()
                .<Drive>map(found -> new Drive.Sweep(
                        found.peak.frequencyHz(),
                        found.bandwidthHz,
                        settlingS,
                        settlingS + TONE_S,
                        found.peak.frequencyHz(),
                        found.peak.frequencyHz(),
                        Math.min(LOUDEST_LEVEL, RING_DOWN_RESPONSE / found.peak.gain()) / modes.size()))
                .toList();
        record(tones, 2 * settlingS + TONE_S + DECAY_S, responses -> {
            tunings = forEachMode(
                    modes.stream().map(Found::mode).toList(), i -> fitRingDown(modes.get(i), responses.get(i)));
            switch (task) {
                case RINGDOWN -> recorder.finish();
                case SCAN -> scan(tunings.get(0).drive());
                default ->
                    recorder.finishWith(tunings.stream().map(Tuning::drive).toList());
            }
        });
    }

    private Tuning fitRingDown(Found found, Response response) {
        double settlingS = LockIn.settlingS(found.bandwidthHz);
        RingDown decay = RingDown.after(response.microphone(), response.loopback(), settlingS);
        Complex gain = decay.gain(response.microphone(), response.loopback(), settlingS);
        return new Tuning(
                found.mode,
                decay.resonance(),
                new Drive.Sustain(
                        decay.frequencyHzAt(response.microphone().durationS()),
                        found.bandwidthHz,
                        decay.resonance().halfWidthHz().value(),
                        gain.abs(),
                        gain.getArgument(),
                        transducerDelayS));
    }

    /**
     * Takes one step for each mode, and leaves out the modes for which it fails. It throws the first failure unless the main
     * mode remains, or two others that confirm each other and the user did not ask for the main one.
     */
    private <T> List<T> forEachMode(List<Mode> modes, IntFunction<T> step) {
        List<T> results = new ArrayList<>();
        List<InputException> failures = new ArrayList<>();
        boolean hasMain = false;
        for (int i = 0; i < modes.size(); i++) {
            try {
                results.add(step.apply(i));
                hasMain |= modes.get(i).equals(predictions.get(0).mode);
            } catch (InputException failure) {
                failures.add(failure);
            }
        }
        if (!hasMain && (mainIsRequired || results.size() < 2)) {
            throw failures.get(0);
        }
        return List.copyOf(results);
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
                List.of(PeakSearch.silence(centreHz, bandwidthHz)),
                SILENCE_DECAYS * decayS,
                unused -> record(List.of(sweep), recordedS, responses -> fitScan(responses.get(0), mode, halfHz)));
    }

    private void fitScan(Response response, Drive.Sustain mode, double halfHz) {
        tunings = List.of(new Tuning(
                predictions.get(0).mode,
                Scan.of(response.microphone(), response.loopback(), mode.centreHz(), halfHz)
                        .fit(),
                mode));
        recorder.finish();
    }

    /** If the next step fails, the search begins again while tries remain. */
    private void record(List<Drive> drives, double durationS, Consumer<List<Response>> nextStep) {
        recorder.record(drives, durationS, responses -> {
            try {
                nextStep.accept(responses);
            } catch (InputException failure) {
                if (tries >= MOST_TRIES) {
                    throw failure;
                }
                beginTry();
            }
        });
    }
}
