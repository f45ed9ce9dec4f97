package org.flowverifier.realtime.feedback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the loop against a model of one mode with Q = 1600 behind a delay line, at 48 kHz. */
class FeedbackLoopTest {
    private static final double RATE_HZ = 48_000;
    private static final double HALF_WIDTH_HZ = 0.0665;

    private final FeedbackLoop loop = new FeedbackLoop(RATE_HZ, filler -> {});
    private final Tracking tracking = new Tracking();
    private final double[] microphone = new double[480];
    private final double[] loopback = new double[480];
    private final double[] speaker = new double[480];
    private final double[] line = new double[1 << 16];
    private int position;
    private int latency = 4321;
    private double frequencyHz = 213.684;
    private double gain = 1.3;
    private double real;
    private double imaginary;
    private double loudest;

    @BeforeEach
    void lockOn() {
        var session = new Session();
        session.order(new Drive.Sustain(frequencyHz, 4.3, HALF_WIDTH_HZ, gain, 2, 0), 0);
        loop.attach(session);
        run(20, 0);
    }

    @Test
    void holdsTheLevelAndTimesTheRoundTrip() {
        assertThat(tracking.lock).isEqualTo(Lock.HELD);
        assertThat(tracking.frequencyHz).isCloseTo(213.684, within(1e-4));
        assertThat(tracking.amplitude).isCloseTo(0.5, within(0.005));
        assertThat(tracking.delayS * RATE_HZ).isCloseTo(4321 + 480, within(0.5));
    }

    /** A drive whose frequency was steered to follow the mode would lag by 2.4 s, or 3 Hz. */
    @Test
    void doesNotLagAFastGlide() {
        run(10, -1.3);
        assertThat(tracking.lock).isEqualTo(Lock.HELD);
        assertThat(tracking.frequencyHz).isCloseTo(frequencyHz, within(1e-3));
        assertThat(tracking.dropouts).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 336, 20_000, -1000})
    void noticesASlipAndLocksAgain(int samples) {
        latency += samples;
        run(0.9, 0);
        assertThat(tracking.lock).isNotEqualTo(Lock.HELD);
        run(15, 0);
        assertThat(tracking.lock).isEqualTo(Lock.HELD);
        assertThat(tracking.dropouts).isEqualTo(1);
        assertThat(tracking.delayS * RATE_HZ).isCloseTo(latency + 480, within(0.5));
        assertThat(tracking.frequencyHz).isCloseTo(213.684, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 100, Double.NaN})
    void neverClipsAndFallsSilentWhenMuted(double otherGain) {
        gain = otherGain;
        run(20, 0);
        assertThat(loudest).isLessThanOrEqualTo(0.9);
        loop.mute();
        run(0.01, 0);
        assertThat(speaker).containsOnly(0);
    }

    @Test
    void allocatesNothing() {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        run(10, -0.1);
        assertThat((threads.getCurrentThreadAllocatedBytes() - before) / 1000)
                .as("bytes a block")
                .isZero();
    }

    private void run(double durationS, double glideHzPerS) {
        double keep = Math.exp(-2 * Math.PI * HALF_WIDTH_HZ / RATE_HZ);
        for (int block = 0; block < Math.round(100 * durationS); block++) {
            double turnRad = 2 * Math.PI * (frequencyHz + glideHzPerS / 200) / RATE_HZ;
            double cos = keep * Math.cos(turnRad);
            double sin = keep * Math.sin(turnRad);
            frequencyHz += glideHzPerS / 100;
            for (int i = 0; i < speaker.length; i++) {
                loudest = Math.max(loudest, Math.abs(speaker[i]));
                line[position & 0xFFFF] = speaker[i];
                loopback[i] = line[(position++ - latency) & 0xFFFF];
                double next = real * cos - imaginary * sin + 2 * (1 - keep) * loopback[i];
                imaginary = real * sin + imaginary * cos;
                real = next;
                microphone[i] = gain * (real * Math.cos(2) - imaginary * Math.sin(2));
            }
            loop.process(microphone, loopback, speaker, 0);
            loop.tryRead(tracking);
        }
    }
}
