package org.flowverifier.controller.acoustic;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.procedure.Checkup;
import org.flowverifier.controller.procedure.Procedure;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.realtime.feedback.Lock;
import org.flowverifier.realtime.feedback.Tracking;

/** The tank's audio path, as the control loop sees it: a frequency beside each pressure, while the mode is held. */
public final class AcousticStation implements Station {
    // The indexes of this station's channels in a sample.
    static final int FREQUENCY = 0;
    private static final int AMPLITUDE = 1;
    private static final int PHASE = 2;
    private static final int LOCK_QUALITY = 3;

    /** The sound card's timeout, which allows seconds for opening it. It is in loop cycles, so that a pause of the whole program is not blamed on the card. */
    private static final int STALE_CYCLES = 5000;

    /** A frequency that is older than this is not extrapolated to the pressure's time. */
    private static final long OLDEST_REPORT_NS = TimeUnit.MILLISECONDS.toNanos(300);

    private final AudioThread audio;
    private final double clockFactor;
    private Tracking tracking = new Tracking();
    private Tracking spare = new Tracking();
    private int quietCycles;

    public AcousticStation(Config config, Hardware hardware) {

        clockFactor = 1 + config.acoustic().audioClockError().value();
        audio = new AudioThread(
                hardware.audio(), config.acoustic().sampleRateHz(), hardware.isSimulated(), hardware.loopPriority());
    }

    @Override
    public Procedure begin(Config config, Request request) {
        return new TankRun(config, request, this);
    }

    @Override
    public Checkup checkup(Config config, Optional<Gas> gas, Consumer<Check> report) {
        return new TankSelfTest(config, this, gas, report).checkup();
    }

    @Override
    public List<String> channels() {
        return List.of(TankLogs.FREQUENCY.example(), "amplitude", "phase_rad", "lock_quality");
    }

    @Override
    public void start(long nowNs) {
        quietCycles = 0;
        audio.restart();
    }

    @Override
    public void read(long nowNs, long pressureNs, double[] channels) {
        quietCycles++;
        if (audio.loop.tryRead(spare) && spare.frames != tracking.frames) {
            Tracking older = tracking;
            tracking = spare;
            spare = older;
            quietCycles = 0;
        }
        long ageNs = pressureNs - tracking.capturedNs;
        boolean on = tracking.lock != Lock.OFF && ageNs < OLDEST_REPORT_NS;
        channels[FREQUENCY] = on && tracking.lock == Lock.HELD
                ? clockFactor * (tracking.frequencyHz + tracking.rateHzPerS * ageNs / 1e9)
                : Double.NaN;
        channels[AMPLITUDE] = on ? tracking.amplitude : Double.NaN;
        channels[PHASE] = on ? tracking.phaseRad : Double.NaN;
        channels[LOCK_QUALITY] = on ? tracking.quality : Double.NaN;
    }

    @Override
    public void check() {
        Throwable failure = audio.failure();
        if (failure != null) {
            throw new FaultException(Fault.of(failure));
        } else if (quietCycles > STALE_CYCLES) {
            throw new FaultException(
                            "stale-data", "The sound card has stopped giving samples. Inspect it and its connection.")
                    .in("sound card");
        }
    }

    @Override
    public void makeSafe() {
        audio.loop.mute();
        audio.listen(null);
    }

    @Override
    public void close() {
        audio.close();
    }

    /** The feedback loop's latest report. Only the control loop's thread may call this. */
    Tracking tracking() {
        return tracking;
    }

    double frameS() {
        return audio.loop.frameS();
    }

    /** Lets the recorder drive the speaker and receive the frames, until the run ends. */
    void attach(ResponseRecorder recorder) {
        audio.listen(recorder);
        audio.loop.attach(recorder.session);
    }
}
