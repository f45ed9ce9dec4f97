package org.flowverifier.controller.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.commons.math3.complex.Complex;
import org.flowverifier.controller.loop.Acquisition;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.resonance.Baseband;
import org.flowverifier.realtime.feedback.Drive;
import org.flowverifier.realtime.feedback.Frame;
import org.flowverifier.realtime.feedback.Session;
import org.jspecify.annotations.Nullable;

/** The audio ring's consumer: orders one drive after another, and hands each one's record to the step that asked for it. */
final class Takes implements Consumer<Frame> {
    /** What the lock-ins heard. */
    record Take(Baseband microphone, Baseband loopback) {}

    /** How the steps ended, and the frame from which the sequence may know it. */
    record End(Optional<String> problem, long fromFrame) {}

    final Session session = new Session();
    private final double frameS;
    private final List<Complex> microphone = new ArrayList<>();
    private final List<Complex> loopback = new ArrayList<>();
    private volatile @Nullable End end;
    private @Nullable Runnable opening;
    private @Nullable Drive drive;
    private Consumer<Take> next = take -> {};
    private int wantedFrames;
    private long lastFrame;

    Takes(double frameS) {
        this.frameS = frameS;
    }

    /** The first step, which runs with the first frame. */
    void openWith(Runnable step) {
        opening = step;
    }

    void record(Drive wanted, double durationS, Consumer<Take> then) {
        drive = wanted;
        next = then;
        wantedFrames = (int) (durationS / frameS);
        microphone.clear();
        loopback.clear();
        session.order(wanted, soon());
    }

    /** Leaves this drive running. */
    void finishWith(Drive lasting) {
        session.order(lasting, soon());
        finish();
    }

    void finish() {
        end = new End(Optional.empty(), soon());
    }

    @Nullable
    End end() {
        return end;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Frames of an earlier, equal drive are not this one's.
    public void accept(Frame frame) {
        boolean afterGap = !microphone.isEmpty() && frame.number != lastFrame + 1;
        lastFrame = frame.number;
        try {
            if (opening != null) {
                Runnable step = opening;
                opening = null;
                step.run();
            } else if (drive != null && frame.drive == drive) {
                add(frame, drive.centreHz(), afterGap);
            }
        } catch (InputException refusal) {
            drive = null;
            end = new End(Optional.of(String.valueOf(refusal.getMessage())), soon());
        }
    }

    private void add(Frame frame, double centreHz, boolean afterGap) {
        if (afterGap) {
            throw new InputException("Sound was lost while the mode was being tuned. Check the processor's load.");
        }
        microphone.add(new Complex(frame.microphoneReal, frame.microphoneImaginary));
        loopback.add(new Complex(frame.loopbackReal, frame.loopbackImaginary));
        if (microphone.size() >= wantedFrames) {
            drive = null;
            next.accept(new Take(
                    new Baseband(centreHz, frameS, List.copyOf(microphone)),
                    new Baseband(centreHz, frameS, List.copyOf(loopback))));
        }
    }

    /** A fixed time ahead, so that a simulated run does not depend on when this thread was woken. */
    private long soon() {
        return lastFrame + Math.round(Acquisition.CONSUMER_DELAY_S / frameS);
    }
}
