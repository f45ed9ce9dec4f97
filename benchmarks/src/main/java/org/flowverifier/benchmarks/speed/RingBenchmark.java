package org.flowverifier.benchmarks.speed;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.flowverifier.realtime.Ring;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A burst of samples to three consumers, until all three have had them: through the ring, and through a queue for each. */
public class RingBenchmark {
    private static final int SIZE = 1 << 14;
    private static final int CONSUMERS = 3;
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    /** The product's own ring, at the loop's size. */
    @State(Scope.Benchmark)
    public static class RingState {
        private final double[] sums = new double[CONSUMERS * 16];
        private final Ring<double[]> ring = new Ring<>(
                SIZE,
                () -> new double[4],
                IntStream.range(0, CONSUMERS)
                        .<Consumer<double[]>>mapToObj(i -> sample -> sums[16 * i] += sample[0])
                        .toList(),
                failure -> {});

        @TearDown
        public void close() {
            ring.close();
        }
    }

    /** An event in a queue cannot be reused, so each is new. */
    @State(Scope.Benchmark)
    public static class QueueState {
        private final List<BlockingQueue<double[]>> queues = new ArrayList<>();
        private final Semaphore burstsTaken = new Semaphore(0);
        private final ExecutorService threads = Executors.newFixedThreadPool(CONSUMERS);

        public QueueState() {
            for (int i = 0; i < CONSUMERS; i++) {
                var queue = new ArrayBlockingQueue<double[]>(SIZE);
                queues.add(queue);
                threads.execute(() -> take(queue));
            }
        }

        @TearDown
        public void close() {
            threads.shutdownNow();
        }

        private void take(BlockingQueue<double[]> queue) {
            try {
                for (double sum = 0; ; ) {
                    sum += queue.take()[0];
                    if (sum == SIZE) {
                        sum = 0;
                        burstsTaken.release();
                    }
                }
            } catch (InterruptedException closing) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Benchmark
    @OperationsPerInvocation(SIZE)
    public void ring(RingState state) {
        for (int i = 0; i < SIZE; i++) {
            if (!state.ring.tryPublish(sample -> Arrays.fill(sample, 1))) {
                throw new IllegalStateException("The ring lost a sample");
            }
        }
        state.ring.drain(TIMEOUT);
    }

    @Benchmark
    @OperationsPerInvocation(SIZE)
    public void queues(QueueState state) throws InterruptedException {
        for (int i = 0; i < SIZE; i++) {
            double[] sample = {1, 1, 1, 1};
            for (BlockingQueue<double[]> queue : state.queues) {
                queue.put(sample);
            }
        }
        state.burstsTaken.acquire(CONSUMERS);
    }
}
