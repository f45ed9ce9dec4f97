package org.flowverifier.benchmarks.speed;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.flowverifier.realtime.feedback.Drive;
import org.flowverifier.realtime.feedback.FeedbackLoop;
import org.flowverifier.realtime.feedback.Frame;
import org.flowverifier.realtime.feedback.Lock;
import org.flowverifier.realtime.feedback.Session;
import org.flowverifier.realtime.feedback.Tracking;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One block of the feedback loop, locked to three modes behind a delay. The modes' few steps a sample are timed with it. */
@State(Scope.Thread)
public class AudioBenchmark {
    private static final double RATE_HZ = 48_000;
    private static final double[] MODES_HZ = {213.684, 427.22, 640.13};
    private static final double HALF_WIDTH_HZ = 0.0665;
    private static final int LATENCY = 4321;
    private static final int BLOCK = FeedbackLoop.blockSamples(RATE_HZ);
    private static final double KEEP = Math.exp(-2 * Math.PI * HALF_WIDTH_HZ / RATE_HZ);
    private static final double[] COS = Arrays.stream(MODES_HZ)
            .map(hertz -> KEEP * Math.cos(2 * Math.PI * hertz / RATE_HZ))
            .toArray();
    private static final double[] SIN = Arrays.stream(MODES_HZ)
            .map(hertz -> KEEP * Math.sin(2 * Math.PI * hertz / RATE_HZ))
            .toArray();
    private static final int LOCKING_BLOCKS = 3000;

    private final Frame frame = new Frame();
    private final FeedbackLoop loop = new FeedbackLoop(RATE_HZ, filler -> filler.accept(frame));
    private final double[] microphone = new double[BLOCK];
    private final double[] loopback = new double[BLOCK];
    private final double[] speaker = new double[BLOCK];
    private final double[] line = new double[1 << 13];
    private int position;
    private final double[] real = new double[MODES_HZ.length];
    private final double[] imaginary = new double[MODES_HZ.length];

    public AudioBenchmark() {
        var session = new Session();
        session.orderAll(
                Arrays.stream(MODES_HZ)
                        .mapToObj(hertz -> new Drive.Sustain(hertz, 0.02 * hertz, HALF_WIDTH_HZ, 1, 0, 0))
                        .toList(),
                0);
        loop.attach(session);
        run(LOCKING_BLOCKS);
    }

    static double bytesPerSample() {
        var audio = new AudioBenchmark();
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        audio.run(10 * LOCKING_BLOCKS);
        long before = threads.getCurrentThreadAllocatedBytes();
        audio.run(LOCKING_BLOCKS);
        long bytes = threads.getCurrentThreadAllocatedBytes() - before;
        audio.requireLock();
        return (double) bytes / LOCKING_BLOCKS / BLOCK;
    }

    @Benchmark
    @BenchmarkMode(Mode.AverageTime)
    @OutputTimeUnit(TimeUnit.MICROSECONDS)
    public void audioBlock() {
        run(1);
    }

    @TearDown
    public void requireLock() {
        Tracking[] modes = {new Tracking(), new Tracking(), new Tracking()};
        if (!loop.tryReadAll(modes) || Arrays.stream(modes).anyMatch(mode -> mode.lock != Lock.HELD)) {
            throw new IllegalStateException("The loop is not locked, so this timed something else");
        }
    }

    private void run(int blocks) {
        for (int block = 0; block < blocks; block++) {
            for (int i = 0; i < BLOCK; i++) {
                line[position & (line.length - 1)] = speaker[i];
                loopback[i] = line[(position++ - LATENCY) & (line.length - 1)];
                microphone[i] = 0;
            }
            for (int mode = 0; mode < MODES_HZ.length; mode++) {
                ring(mode);
            }
            loop.process(microphone, loopback, speaker, 0);
        }
    }

    private void ring(int mode) {
        double re = real[mode];
        double im = imaginary[mode];
        for (int i = 0; i < BLOCK; i++) {
            double next = re * COS[mode] - im * SIN[mode] + 2 * (1 - KEEP) * loopback[i];
            im = re * SIN[mode] + im * COS[mode];
            re = next;
            microphone[i] += re;
        }
        real[mode] = re;
        imaginary[mode] = im;
    }
}
