package org.flowverifier.controller.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.math3.complex.Complex;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.resonance.Baseband;
import org.flowverifier.metrology.resonance.Resonance;
import org.flowverifier.metrology.resonance.RingDown;
import org.flowverifier.metrology.resonance.Scan;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.realtime.feedback.LockIn;

/** Fits a resonance to a ring-down or a scan that was saved as CSV or WAV. */
public final class SoundFiles {
    /** Anything lower is drift or rumble, not a tank's mode. */
    private static final double LOWEST_HZ = 20;
    /** How far from a given frequency the tone is sought. It also sets the bandwidth. */
    private static final double NEAR_SHARE = 0.03;
    /** A wider band would only let in more noise. */
    private static final double WIDEST_BAND_HZ = 50;

    private SoundFiles() {}

    /** The strongest tone is taken, or the strongest near a given frequency. */
    public static Finding ringDown(LogSource file, Optional<Double> nearHz) {
        List<String> warnings = new ArrayList<>();
        Waveform sound = Waveform.isWav(file.file()) ? Waveform.readWav(file.file()) : Waveform.readCsv(file, warnings);
        return fitted(() -> {
                    double centreHz = strongestHz(sound, nearHz);
                    double bandwidthHz = bandwidthHz(centreHz);
                    return RingDown.find(sound.demodulate(0, centreHz, bandwidthHz), LockIn.settlingS(bandwidthHz))
                            .resonance();
                })
                .withWarnings(warnings);
    }

    /** A CSV holds a lock-in's readings. A WAV holds a sweep, from silence to silence, with its loopback on the right. */
    public static Finding scan(LogSource file, Optional<Double> nearHz) {
        if (!Waveform.isWav(file.file())) {
            List<Scan.Point> points = new ArrayList<>();
            LogReader.Summary table = LogReader.read(
                    file,
                    List.of(
                            Column.of("frequency_Hz", Dimension.FREQUENCY, Column.Need.ALWAYS),
                            Column.named("in_phase", "in.?phase|^(x|u|i|re|real)(?![a-z])"),
                            Column.named("quadrature", "quad|^(y|v|q|im|imag|imaginary)(?![a-z])")),
                    row -> points.add(new Scan.Point(row.value(0), new Complex(row.value(1), row.value(2)))));
            nearHz.ifPresent(hertz -> points.removeIf(point -> Math.abs(point.frequencyHz() / hertz - 1) > NEAR_SHARE));
            return fitted(new Scan(points)::fit).withWarnings(table.warnings());
        }
        Waveform sound = Waveform.readWav(file.file());
        if (sound.channels().size() < 2) {
            throw new InputException(file.file()
                    + " has one channel. A scan needs the microphone on the left and the drive on the right.");
        }
        return fitted(() -> {
            double centreHz = strongestHz(sound, nearHz);
            Baseband microphone = sound.demodulate(0, centreHz, bandwidthHz(centreHz));
            Baseband loopback = sound.demodulate(1, centreHz, bandwidthHz(centreHz));
            return Scan.of(microphone, loopback, centreHz, Scan.halfSpanHz(microphone, loopback))
                    .fit();
        });
    }

    private static double strongestHz(Waveform sound, Optional<Double> nearHz) {
        return Baseband.strongestHz(
                sound.channels().get(0),
                sound.rateHz(),
                nearHz.map(hertz -> (1 - NEAR_SHARE) * hertz).orElse(LOWEST_HZ),
                nearHz.map(hertz -> (1 + NEAR_SHARE) * hertz).orElse(sound.rateHz()));
    }

    private static double bandwidthHz(double centreHz) {
        return Math.min(WIDEST_BAND_HZ, NEAR_SHARE * centreHz);
    }

    /** A file that reads well but shows no resonance is an invalid result, not bad input. */
    private static Finding fitted(Supplier<Resonance> fit) {
        try {
            return Finding.of(TankDetails.ModeFit.of(fit.get(), 1, null));
        } catch (InputException refusal) {
            return Finding.none(String.valueOf(refusal.getMessage()));
        }
    }
}
