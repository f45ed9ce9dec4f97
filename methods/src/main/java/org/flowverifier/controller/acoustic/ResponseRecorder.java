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

/** Plays one set of drives after another, records the response to each drive, and hands them to the step that asked for them. It consumes the audio ring. */
final class ResponseRecorder implements Consumer<Frame> {
    /** The output of both lock-in amplifiers during one drive. */
    record Response(Baseband microphone, Baseband loopback) {}

    /** How the steps ended, and the frame from which the sequence may act on that. */
    record Outcome(Optional<String> problem, long fromFrame) {}

    /** The frames of one drive so far. */
    private static final class Take {
        final Drive drive;
        final List<Complex> microphone = new ArrayList<>();
        final List<Complex> loopback = new ArrayList<>();
        long lastFrame;

        Take(Drive drive) {
            this.drive = drive;
        }
    }

    final Session session = new Session();
    private final double frameS;

    private volatile @Nullable Outcome outcome;
    private @Nullable Runnable firstStep;
    private List<Take> takes = List.of();
    private Consumer<List<Response>> next = responses -> {};
    private int wantedFrames;
    private long lastFrame;

    ResponseRecorder(double frameS) {
        this.frameS = frameS;
    }

    /** Sets the first step, which runs when the first frame arrives. */
    void startWith(Runnable step) {
        firstStep = step;
    }

    void record(List<Drive> drives, double durationS, Consumer<List<Response>> then) {
        takes = drives.stream().map(Take::new).toList();
        next = then;
        wantedFrames = (int) (durationS / frameS);
        session.orderAll(drives, effectiveFrame());
    }

    /** Finishes, and leaves these drives running. */
    void finishWith(List<Drive.Sustain> lasting) {
        session.orderAll(lasting, effectiveFrame());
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
        lastFrame = frame.number;
        try {
            if (firstStep != null) {
                Runnable step = firstStep;
                firstStep = null;
                step.run();
            }
            for (Take take : takes) {
                if (frame.drive == take.drive) {
                    add(frame, take);
                }
            }
        } catch (InputException failure) {
            takes = List.of();
            outcome = new Outcome(Optional.of(String.valueOf(failure.getMessage())), effectiveFrame());
        }
    }

    private void add(Frame frame, Take take) {
        if (!take.microphone.isEmpty() && frame.number != take.lastFrame + 1) {
            throw new InputException("Sound was lost while the mode was being tuned. Check the processor's load.");
        }
        take.lastFrame = frame.number;
        take.microphone.add(new Complex(frame.microphoneReal, frame.microphoneImaginary));
        take.loopback.add(new Complex(frame.loopbackReal, frame.loopbackImaginary));
        if (take.microphone.size() >= wantedFrames
                && takes.stream().allMatch(any -> any.microphone.size() >= wantedFrames)) {
            List<Response> responses = takes.stream().map(this::response).toList();
            takes = List.of();
            next.accept(responses);
        }
    }

    private Response response(Take take) {
        return new Response(
                new Baseband(take.drive.centreHz(), frameS, List.copyOf(take.microphone.subList(0, wantedFrames))),
                new Baseband(take.drive.centreHz(), frameS, List.copyOf(take.loopback.subList(0, wantedFrames))));
    }

    /** The frame at which an order takes effect. It is a fixed time ahead, so that a simulated run does not depend on when this thread was woken. */
    private long effectiveFrame() {
        return lastFrame + Math.round(Acquisition.CONSUMER_DELAY_S / frameS);
    }
}
