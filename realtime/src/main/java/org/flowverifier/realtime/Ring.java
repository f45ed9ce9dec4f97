package org.flowverifier.realtime;

import com.lmax.disruptor.ExceptionHandler;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.SleepingWaitStrategy;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A ring buffer that carries events from one writer, which never blocks, to consumers on their own threads. Event
 * objects are reused.
 */
public final class Ring<E> implements AutoCloseable {
    /** Consumers poll, since waking them would put a lock in the writer's path. */
    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final long SPIN_NS = TimeUnit.MILLISECONDS.toNanos(2);

    private final Disruptor<E> disruptor;
    private final RingBuffer<E> buffer;
    private final List<Thread> threads = new CopyOnWriteArrayList<>();

    /** A consumer that throws is reported to {@code onFailure}, and goes on with the next event. */
    public Ring(int size, Supplier<E> blank, List<Consumer<E>> consumers, Consumer<Throwable> onFailure) {
        disruptor = new Disruptor<>(
                blank::get, size, this::newThread, ProducerType.SINGLE, new SleepingWaitStrategy(0, POLL_NS));
        disruptor.setDefaultExceptionHandler(new Reporter<>(onFailure));
        for (Consumer<E> consumer : consumers) {
            disruptor.handleEventsWith((event, sequence, endOfBatch) -> consumer.accept(event));
        }
        buffer = disruptor.start();
    }

    /** Lets the filler fill in the next event, and publishes it. Returns false if the ring is full. */
    public boolean tryPublish(Consumer<E> filler) {
        return buffer.tryPublishEvent((event, sequence, fill) -> fill.accept(event), filler);
    }

    /** Waits until every consumer has handled all events published so far. Returns false on timeout. */
    @SuppressWarnings("ThreadPriorityCheck") // Simulated time waits here thousands of times, and a timed sleep is slow.
    public boolean drain(Duration timeout) {
        long published = buffer.getCursor();
        long startNs = System.nanoTime();
        threads.forEach(LockSupport::unpark);
        while (buffer.getMinimumGatingSequence() < published) {
            long waitedNs = System.nanoTime() - startNs;
            if (waitedNs > timeout.toNanos()) {
                return false;
            } else if (waitedNs < SPIN_NS) {
                Thread.yield();
            } else {
                LockSupport.parkNanos(SPIN_NS / 10);
            }
        }
        return true;
    }

    @Override
    public void close() {
        // A consumer that has not started yet would miss the halt. Draining first ensures that every consumer has
        // started.
        drain(Duration.ofSeconds(2));
        disruptor.halt();
    }

    private Thread newThread(Runnable consumer) {
        var thread = new Thread(consumer, "ring-consumer-" + threads.size());
        thread.setDaemon(true);
        threads.add(thread);
        return thread;
    }

    private record Reporter<E>(Consumer<Throwable> onFailure) implements ExceptionHandler<E> {
        @Override
        public void handleEventException(Throwable failure, long sequence, E event) {
            onFailure.accept(failure);
        }

        @Override
        public void handleOnStartException(Throwable failure) {
            onFailure.accept(failure);
        }

        @Override
        public void handleOnShutdownException(Throwable failure) {
            onFailure.accept(failure);
        }
    }
}
