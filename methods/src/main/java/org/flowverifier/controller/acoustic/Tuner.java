package org.flowverifier.controller.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.commons.math3.complex.Complex;
import org.flowverifier.controller.acoustic.Takes.Take;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.resonance.ModeSearch;
import org.flowverifier.metrology.resonance.Peak;
import org.flowverifier.metrology.resonance.Resonance;
import org.flowverifier.metrology.resonance.RingDown;
import org.flowverifier.metrology.resonance.Scan;
import org.flowverifier.realtime.feedback.Drive;
import org.flowverifier.realtime.feedback.LockIn;
import org.jspecify.annotations.Nullable;

/** The unattended start: sweeps about each predicted mode, picks the wanted one, rings it down, and sets it oscillating. */
final class Tuner {
    static final String SILENT_LOOPBACK =
            "The loopback is silent. Inspect the wire from the right output to the right input, and the card's levels.";

    private static final double SEARCH_SHARE = 0.06;
    private static final double WIDEST_SEARCH_HZ = 150;
    private static final double SWEEP_S = 2;
    private static final double LISTEN_S = 4.5;
    private static final double SWEEP_LEVEL = 0.3;
    private static final double FAINTEST_LOOPBACK = 0.02;
    private static final double TONE_S = 3;
    private static final double DECAY_S = 4;

    /** A mode that still rings from the last run, or an underrun, can spoil one try. */
    private static final int MOST_TRIES = 3;

    /** What the ring-down showed, by the audio clock. */
    record Tuning(Resonance resonance, Drive.Sustain drive) {}

    private final Takes takes;
    private final Task task;
    private final List<Double> predictedHz;
    private final double transducerDelayS;
    private final List<ModeSearch.Window> windows = new ArrayList<>();
    private volatile @Nullable Tuning tuning;
    private int tries;

    /** The wanted mode's frequency comes last, so that the least time passes between finding and ringing it. */
    Tuner(Takes takes, Task task, List<Double> predictedHz, double transducerDelayS) {
        this.takes = takes;
        this.task = task;
        this.predictedHz = predictedHz;
        this.transducerDelayS = transducerDelayS;
        takes.openWith(this::begin);
    }

    /** Once the takes have ended without a problem. */
    Tuning tuning() {
        return Objects.requireNonNull(tuning);
    }

    private void begin() {
        tries++;
        windows.clear();
        search();
    }

    private void search() {
        double centreHz = predictedHz.get(windows.size());
        double halfHz = Math.min(WIDEST_SEARCH_HZ, SEARCH_SHARE * centreHz);
        double reachHz = 1.15 * halfHz;
        record(
                new Drive.Sweep(centreHz, reachHz, 0, 1, centreHz, centreHz, 0),
                LISTEN_S,
                quiet -> record(
                        new Drive.Sweep(
                                centreHz, reachHz, 0, SWEEP_S, centreHz - reachHz, centreHz + reachHz, SWEEP_LEVEL),
                        LISTEN_S,
                        swept -> {
                            if (swept.loopback().values().stream()
                                    .noneMatch(value -> value.abs() > FAINTEST_LOOPBACK)) {
                                throw new InputException(SILENT_LOOPBACK);
                            }
                            windows.add(new ModeSearch.Window(
                                    centreHz,
                                    Peak.find(quiet.microphone(), swept.microphone(), swept.loopback(), halfHz)));
                            if (windows.size() < predictedHz.size()) {
                                search();
                            } else {
                                identify();
                            }
                        }));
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
        ring(peak, Math.max(1, Math.min(20, Math.min(0.02 * peak.frequencyHz(), neighbourHz / 3))));
    }

    private void ring(Peak peak, double bandwidthHz) {
        double hertz = peak.frequencyHz();
        double settlingS = LockIn.settlingS(bandwidthHz);
        var tone = new Drive.Sweep(
                hertz, bandwidthHz, settlingS, settlingS + TONE_S, hertz, hertz, Math.min(0.6, 0.3 / peak.gain()));
        record(tone, 2 * settlingS + TONE_S + DECAY_S, take -> {
            RingDown decay = RingDown.after(take.microphone(), take.loopback(), settlingS);
            Complex gain = decay.gain(take.microphone(), take.loopback(), settlingS);
            var drive = new Drive.Sustain(
                    decay.frequencyHzAt(take.microphone().durationS()),
                    bandwidthHz,
                    decay.resonance().halfWidthHz().value(),
                    gain.abs(),
                    gain.getArgument(),
                    transducerDelayS);
            tuning = new Tuning(decay.resonance(), drive);
            switch (task) {
                case RINGDOWN -> takes.finish();
                case SCAN -> scan(drive);
                default -> takes.finishWith(drive);
            }
        });
    }

    /** One sweep from silence to silence holds the whole response, without the wait at each frequency that steps would need. */
    private void scan(Drive.Sustain mode) {
        double decayS = Math.min(20, Math.max(0.5, 1 / (2 * Math.PI * mode.halfWidthHz())));
        double halfHz = 6 * mode.halfWidthHz();
        double centreHz = mode.centreHz();
        double bandwidthHz = Math.max(mode.bandwidthHz(), 2 * halfHz);
        var sweep = new Drive.Sweep(
                centreHz,
                bandwidthHz,
                0,
                6 * decayS,
                centreHz - 1.5 * halfHz,
                centreHz + 1.5 * halfHz,
                Math.min(0.6, 0.5 / mode.gain()));
        record(
                new Drive.Sweep(centreHz, bandwidthHz, 0, 1, centreHz, centreHz, 0),
                8 * decayS,
                hush -> record(sweep, 15 * decayS + LockIn.settlingS(bandwidthHz), take -> {
                    tuning = new Tuning(
                            Scan.of(take.microphone(), take.loopback(), centreHz, halfHz)
                                    .fit(),
                            mode);
                    takes.finish();
                }));
    }

    private void record(Drive drive, double durationS, Consumer<Take> then) {
        takes.record(drive, durationS, take -> {
            try {
                then.accept(take);
            } catch (InputException refusal) {
                if (tries >= MOST_TRIES) {
                    throw refusal;
                }
                begin();
            }
        });
    }
}
