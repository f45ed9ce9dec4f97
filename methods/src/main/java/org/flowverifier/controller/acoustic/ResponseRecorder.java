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

/** Plays one drive after another, records the response to each, and hands it to the step that asked for it. It consumes the audio ring. */
final class ResponseRecorder implements Consumer<Frame> {
    /** The output of both lock-in amplifiers during one drive. */
    record Response(Baseband microphone, Baseband loopback) {}

    /** How the steps ended, and the frame from which the sequence may act on that. */
    record Outcome(Optional<String> problem, long fromFrame) {}

    final Session session = new Session();
    private final double frameS;
    private final List<Complex> microphone = new ArrayList<>();
    private final List<Complex> loopback = new ArrayList<>();
    private volatile @Nullable Outcome outcome;
    private @Nullable Runnable firstStep;
    private @Nullable Drive drive;
    private Consumer<Response> next = response -> {};
    private int wantedFrames;
    private long lastFrame;

    ResponseRecorder(double frameS) {
        this.frameS = frameS;
    }

    /** Sets the first step, which runs when the first frame arrives. */
    void startWith(Runnable step) {
        firstStep = step;
    }

    void record(Drive wanted, double durationS, Consumer<Response> then) {
        drive = wanted;
        next = then;
        wantedFrames = (int) (durationS / frameS);
        microphone.clear();
        loopback.clear();
        session.order(wanted, effectiveFrame());
    }

    /** Finishes, and leaves this drive running. */
    void finishWith(Drive lasting) {
        session.order(lasting, effectiveFrame());
        finish();
    }

    void finish() {
        outcome = new Outcome(Optional.empty(), effectiveFrame());
    }

    @Nullable
    Outcome outcome() {
        return outcome;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Frames of an earlier drive must be ignored, even if it was equal.
    public void accept(Frame frame) {
        boolean afterGap = !microphone.isEmpty() && frame.number != lastFrame + 1;
        lastFrame = frame.number;
        try {
            if (firstStep != null) {
                Runnable step = firstStep;
                firstStep = null;
                step.run();
            } else if (drive != null && frame.drive == drive) {
                add(frame, drive.centreHz(), afterGap);
            }
        } catch (InputException failure) {
            drive = null;
            outcome = new Outcome(Optional.of(String.valueOf(failure.getMessage())), effectiveFrame());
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
            next.accept(new Response(
                    new Baseband(centreHz, frameS, List.copyOf(microphone)),
                    new Baseband(centreHz, frameS, List.copyOf(loopback))));
        }
    }

    /** The frame at which an order takes effect. It is a fixed time ahead, so that a simulated run does not depend on when this thread was woken. */
    private long effectiveFrame() {
        return lastFrame + Math.round(Acquisition.CONSUMER_DELAY_S / frameS);
    }
}
