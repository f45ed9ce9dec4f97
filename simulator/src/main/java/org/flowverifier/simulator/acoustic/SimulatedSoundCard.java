package org.flowverifier.simulator.acoustic;

import java.nio.DoubleBuffer;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.flowverifier.simulator.Plant;
import org.flowverifier.simulator.PlantException;
import org.flowverifier.simulator.SoundPlant;

/**
 * Adapts a {@link SoundPlant}, so that the board sees an ordinary plant and the audio thread sees a sound card. The two
 * threads take turns, so that simulated time waits for each block and a run repeats exactly.
 */
public final class SimulatedSoundCard implements Plant {
    private static final long ANSWER_TIMEOUT_S = 30;
    private static final int QUEUED_BLOCKS = 3;

    private final SoundPlant plant;
    private final double rateHz;
    private final int blockSamples;
    private final DoubleBuffer toPlay;
    private final DoubleBuffer recorded;
    private final DoubleBuffer loopedBack;
    private final Semaphore captured = new Semaphore(0);
    private final Semaphore answered = new Semaphore(0);
    private volatile boolean closed;
    private boolean primed;
    private Reading reading = new Reading(0, Double.NaN);
    private double owedSamples;
    private long blocks;

    /** The rate is the true one, which a real crystal misses by some parts in a million. */
    public SimulatedSoundCard(SoundPlant plant, double rateHz, int blockSamples) {
        this.plant = plant;
        this.rateHz = rateHz;
        this.blockSamples = blockSamples;
        toPlay = DoubleBuffer.allocate((QUEUED_BLOCKS + 1) * blockSamples).position((QUEUED_BLOCKS - 1) * blockSamples);
        recorded = DoubleBuffer.allocate(toPlay.capacity());
        loopedBack = DoubleBuffer.allocate(toPlay.capacity());
    }

    /** The plant moves by whole samples, so it may stay a fraction of one behind. */
    @Override
    public Reading step(double durationS, Set<String> open) {
        if (!primed) {
            primed = true;
            awaitAnswer();
        }
        owedSamples += durationS * rateHz;
        while (owedSamples >= 1) {
            int count = (int) Math.min(owedSamples, 2.0 * blockSamples);
            owedSamples -= count;
            double[] speaker = new double[count];
            double[] microphone = new double[count];
            double[] loopback = new double[count];
            if (!closed) {
                toPlay.flip().get(speaker).compact();
            }
            reading = plant.step(count / rateHz, open, speaker, microphone, loopback);
            if (!closed) {
                recorded.put(microphone);
                loopedBack.put(loopback);
            }
            while (!closed && recorded.position() >= blockSamples) {
                captured.release();
                awaitAnswer();
            }
        }
        return reading;
    }

    /** For the audio thread. Returns the simulated time of the block's end, in nanoseconds. */
    public long exchange(double[] speaker, double[] microphone, double[] loopback) {
        if (!closed) {
            toPlay.put(speaker);
            answered.release();
            captured.acquireUninterruptibly();
        }
        if (closed) {
            throw new PlantException("The simulated sound card is closed.");
        }
        recorded.flip().get(microphone).compact();
        loopedBack.flip().get(loopback).compact();
        return Math.round(++blocks * blockSamples / rateHz * 1e9);
    }

    /** Releases the audio thread. The plant keeps running without sound. */
    public void unplug() {
        closed = true;
        captured.release();
        answered.release();
    }

    @Override
    public void close() {
        unplug();
        plant.close();
    }

    private void awaitAnswer() {
        try {
            if (!closed && !answered.tryAcquire(ANSWER_TIMEOUT_S, TimeUnit.SECONDS)) {
                unplug();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            unplug();
        }
    }
}
