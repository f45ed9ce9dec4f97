package org.flowverifier.controller.acoustic;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import org.apache.commons.math3.complex.Complex;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.resonance.Baseband;
import org.flowverifier.realtime.feedback.LockIn;
import org.flowverifier.realtime.feedback.Oscillator;

/** Sound from a file: the microphone, and the loopback if there is a second channel. */
record Waveform(double rateHz, List<double[]> channels) {
    /** Bounds the memory that a file can take. It is nearly three minutes at 48 kHz. */
    private static final int MOST_SAMPLES = 1 << 23;
    /** Fewer samples cannot hold a decay. */
    private static final int FEWEST_SAMPLES = 256;
    /** The rate of the live loop's frames. */
    private static final double FRAMES_PER_S = 500;
    /** A time that is rounded in the file is off by up to half a step, and a missing sample by more. */
    private static final double LARGEST_JITTER_STEPS = 0.6;

    static boolean isWav(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.wave?");
    }

    static Waveform readWav(Path file) {
        try (var bytes = new BufferedInputStream(Files.newInputStream(file));
                AudioInputStream wav = AudioSystem.getAudioInputStream(bytes)) {
            int count = wav.getFormat().getChannels();
            float rateHz = wav.getFormat().getSampleRate();
            if (count < 1 || count > 2 || !(rateHz >= 100)) {
                throw new InputException(file + " must have one or two channels, and 100 samples a second or more.");
            }
            var floats = new AudioFormat(
                    AudioFormat.Encoding.PCM_FLOAT, rateHz, Float.SIZE, count, Float.BYTES * count, rateHz, true);
            FloatBuffer samples = ByteBuffer.wrap(AudioSystem.getAudioInputStream(floats, wav)
                            .readNBytes(Float.BYTES * count * (MOST_SAMPLES + 1)))
                    .asFloatBuffer();
            return checked(
                    file,
                    rateHz,
                    IntStream.range(0, count)
                            .mapToObj(channel -> IntStream.range(0, samples.limit() / count)
                                    .mapToDouble(i -> samples.get(i * count + channel))
                                    .toArray())
                            .toList());
        } catch (UnsupportedAudioFileException | IllegalArgumentException | EOFException failure) {
            throw new InputException(file + " is not a WAV file of plain samples. Save it as PCM.", failure);
        } catch (IOException failure) {
            throw new InputException("Cannot read " + file + ": " + TextFiles.reason(failure) + ".", failure);
        }
    }

    /** Adds what was noticed while reading to the warnings. */
    static Waveform readCsv(LogSource source, List<String> warnings) {
        Path file = source.file();
        DoubleStream.Builder times = DoubleStream.builder();
        DoubleStream.Builder samples = DoubleStream.builder();
        int[] count = {0};
        LogReader.Summary table = LogReader.read(
                source,
                List.of(
                        Column.TIME,
                        Column.named("microphone", "mic|signal|volt|sound|ch(annel)?.?1|[_(\\[ ]m?v[)\\]]?$")),
                row -> {
                    if (row.value(0) >= source.firstS()
                            && row.value(0) <= source.lastS()
                            && count[0]++ <= MOST_SAMPLES) {
                        times.add(row.value(0));
                        samples.add(row.value(1));
                    }
                });
        warnings.addAll(table.warnings());
        double[] timesS = times.build().toArray();
        double stepS = timesS.length < 2 ? 1 : (timesS[timesS.length - 1] - timesS[0]) / (timesS.length - 1);
        if (IntStream.range(0, timesS.length)
                .anyMatch(i -> Math.abs(timesS[i] - timesS[0] - i * stepS) > LARGEST_JITTER_STEPS * stepS)) {
            throw new InputException(
                    file + " is not evenly sampled. Export every sample, with enough digits in the time.");
        }
        return checked(file, 1 / stepS, List.of(samples.build().toArray()));
    }

    /** Passes one channel through the same lock-in that the live loop uses. */
    Baseband demodulate(int channel, double centreHz, double bandwidthHz) {
        int frameSamples = (int) Math.max(1, rateHz / FRAMES_PER_S);
        double stepRad = 2 * Math.PI * centreHz / rateHz;
        var reference = new Oscillator();
        var lockIn = new LockIn();
        lockIn.restart(bandwidthHz, rateHz);
        List<Complex> values = new ArrayList<>();
        double[] samples = channels.get(channel);
        for (int first = 0; first + frameSamples <= samples.length; first += frameSamples) {
            reference.set(stepRad * first, stepRad);
            for (int i = first; i < first + frameSamples; i++) {
                lockIn.add(samples[i], reference);
                reference.advance();
            }
            values.add(new Complex(lockIn.real(), lockIn.imaginary()));
        }
        return new Baseband(centreHz, frameSamples / rateHz, values);
    }

    private static Waveform checked(Path file, double rateHz, List<double[]> channels) {
        int count = channels.get(0).length;
        if (count < FEWEST_SAMPLES
                || count > MOST_SAMPLES
                || !channels.stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            throw new InputException(file + " must hold from " + FEWEST_SAMPLES + " to " + MOST_SAMPLES
                    + " finite samples. Trim it, or lower its sample rate.");
        }
        return new Waveform(rateHz, channels);
    }
}
