package org.flowverifier.realtime.feedback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Runs the loop against a model of three modes that share one speaker, one microphone and one delay line, at 8 kHz. */
class ThreeModesTest {
    private static final double RATE_HZ = 8000;
    private static final double HALF_WIDTH_HZ = 0.1;
    private static final double[] START_HZ = {213.684, 427.22, 640.13};

    private final FeedbackLoop loop = new FeedbackLoop(RATE_HZ, filler -> {});
    private final Tracking[] reports = {new Tracking(), new Tracking(), new Tracking()};
    private final double[] gains = {1, 1.6, 0.5};
    private final double[] real = new double[3];
    private final double[] imaginary = new double[3];
    private final double[] microphone = new double[80];
    private final double[] loopback = new double[80];
    private final double[] speaker = new double[80];
    private final double[] line = new double[1 << 12];

    private int position;
    private int latency = 300;
    private double soundSpeedFactor = 1;
    private double loudestSpeaker;
    private double loudestMicrophone;

    @BeforeEach
    void lockOn() {
        var session = new Session();
        session.orderAll(
                IntStream.range(0, 3)
                        .mapToObj(
                                i -> new Drive.Sustain(START_HZ[i], 0.02 * START_HZ[i], HALF_WIDTH_HZ, gains[i], 0, 0))
                        .toList(),
                0);
        loop.attach(session);
        run(12, 0);
    }

    @Test
    void followsAllThreeWithoutClippingOrAllocating() {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        run(10, -0.003);
        assertThat((threads.getCurrentThreadAllocatedBytes() - before) / 1000)
                .as("bytes a block")
                .isZero();
        assertHeld(0, 1, 2);
        assertThat(loudestSpeaker).isLessThanOrEqualTo(0.9);
        assertThat(loudestMicrophone).isLessThan(0.6);
    }

    /** The mode moves by 6 Hz while it is silent, which is 60 half-widths. */
    @Test
    void goesOnWithoutALostModeAndFindsItAgainByTheOthers() {
        gains[0] = 0;
        run(10, -0.003);
        assertThat(reports[0].lock).isEqualTo(Lock.FAINT);
        assertHeld(1, 2);
        gains[0] = 1;
        run(15, 0);
        assertHeld(0, 1, 2);
        assertThat(loudestSpeaker).isLessThanOrEqualTo(0.9);
    }

    @Test
    void countsADropoutOnceAndLocksAgain() {
        latency += 56;
        run(0.9, 0);
        assertThat(reports).noneMatch(report -> report.lock == Lock.HELD);
        run(12, 0);
        assertHeld(0, 1, 2);
        assertThat(reports).allMatch(report -> report.dropouts == 1);
    }

    private void assertHeld(int... modes) {
        for (int mode : modes) {
            assertThat(reports[mode].lock).isEqualTo(Lock.HELD);
            assertThat(reports[mode].frequencyHz).isCloseTo(soundSpeedFactor * START_HZ[mode], within(2e-3));
        }
    }

    private void run(double durationS, double glideSharePerS) {
        for (int block = 0; block < Math.round(100 * durationS); block++) {
            for (int i = 0; i < speaker.length; i++) {
                loudestSpeaker = Math.max(loudestSpeaker, Math.abs(speaker[i]));
                loudestMicrophone = Math.max(loudestMicrophone, Math.abs(microphone[i]));
                line[position & 0xFFF] = speaker[i];
                loopback[i] = line[(position++ - latency) & 0xFFF];
                microphone[i] = 0;
            }
            for (int mode = 0; mode < 3; mode++) {
                ring(mode, START_HZ[mode] * (soundSpeedFactor + glideSharePerS / 200));
            }
            soundSpeedFactor += glideSharePerS / 100;
            loop.process(microphone, loopback, speaker, 0);
            loop.tryReadAll(reports);
        }
    }

    private void ring(int mode, double frequencyHz) {
        double keep = Math.exp(-2 * Math.PI * HALF_WIDTH_HZ / RATE_HZ);
        double cos = keep * Math.cos(2 * Math.PI * frequencyHz / RATE_HZ);
        double sin = keep * Math.sin(2 * Math.PI * frequencyHz / RATE_HZ);
        for (int i = 0; i < speaker.length; i++) {
            double next = real[mode] * cos - imaginary[mode] * sin + 2 * (1 - keep) * loopback[i];
            imaginary[mode] = real[mode] * sin + imaginary[mode] * cos;
            real[mode] = next;
            microphone[i] += gains[mode] * next;
        }
    }
}
