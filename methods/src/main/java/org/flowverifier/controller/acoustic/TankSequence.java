package org.flowverifier.controller.acoustic;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flowverifier.controller.config.AcousticConfig;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.RiseWatch;
import org.flowverifier.controller.procedure.internal.PressureExtrapolation;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.BlowDown;
import org.flowverifier.metrology.acoustic.Mode;
import org.flowverifier.metrology.acoustic.Resonator;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.realtime.feedback.Drive;
import org.flowverifier.realtime.feedback.Lock;
import org.flowverifier.realtime.feedback.Tracking;
import org.jspecify.annotations.Nullable;

/** Fill, settle, tune, lock, watch the shut tank, let it flow, watch it recover. Every stage has a deadline. */
final class TankSequence implements Sequence {
    private static final double LONGEST_FILL_S = 900;
    private static final double LONGEST_SETTLE_S = 1800;
    private static final double LONGEST_TUNE_S = 1200;
    private static final double SETTLE_WINDOW_S = 2;

    /** Gas that relaxes in two minutes is then within 9 K of its wall, where the search can find it. */
    private static final double SETTLED_SHARE_PER_S = 2.5e-4;

    private static final double SHUT_S = 10;
    private static final double RECOVERY_S = 15;

    /** Without a duration, the flow runs until so much of the pressure has gone. The fit then adds little to the budget. */
    private static final double ENOUGH_FALL = 0.02;

    private static final double SHORTEST_FLOW_S = 20;
    private static final double LONGEST_FLOW_S = 1800;

    private static final double SHUTTING_S = 0.5;

    private final AcousticConfig rig;
    private final Request request;
    private final Task task;
    private final Mode mode;
    private final AcousticStation station;
    private final RiseWatch pressure = new RiseWatch();
    private final FallWatch fall = new FallWatch();
    private final GaugeWatch gauge = new GaugeWatch();
    private final Takes takes;
    final AudioClockCheck clock;
    private @Nullable PressureExtrapolation extrapolation;
    private @Nullable Tuner tuner;
    private @Nullable String problem;
    private TankStage stage;
    private Set<Valve> valves = Set.of();
    private double enteredS = Double.NaN;
    private double enteredPa;
    private double heldS;
    private long dropoutsBefore;
    private long dropouts;
    private double delayS;

    TankSequence(Config config, Request request, AcousticStation station) {

        this.request = request;
        this.station = station;
        rig = config.acoustic();
        task = Task.of(request);
        mode = rig.mode(request.mode());
        stage = task == Task.MEASURE && rig.fillPa().isPresent() ? TankStage.FILL : TankStage.SETTLE;
        takes = new Takes(station.frameS());
        clock = new AudioClockCheck(station.frameS());
    }

    @Override
    public String stage() {
        return stage.label;
    }

    @Override
    public Set<Valve> valves() {
        return valves;
    }

    /** Why the run was given up, if it was. */
    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    Tuner.Tuning tuning() {
        return Objects.requireNonNull(tuner).tuning();
    }

    long dropouts() {
        return dropouts;
    }

    double delayS() {
        return delayS;
    }

    @Override
    public boolean step(Sample sample) {
        pressure.add(sample);
        if (Double.isNaN(enteredS)) {
            begin(sample);
        }
        if (stage.compareTo(TankStage.LOCK) >= 0 && !isLockKept(sample)) {
            return false;
        }
        double elapsedS = sample.timeS() - enteredS;
        return switch (stage) {
            case FILL -> fill(sample, elapsedS);
            case SETTLE -> settle(sample, elapsedS);
            case TUNE -> tune(sample, elapsedS);
            case LOCK -> station.tracking().lock != Lock.HELD || enter(TankStage.SHUT, sample);
            case SHUT -> elapsedS < shutS() || (task == Task.MEASURE && enter(TankStage.OPENING, sample));
            case OPENING ->
                isNearMinimum(sample)
                        ? enter(TankStage.CLOSING, sample)
                        : elapsedS
                                        < Math.max(
                                                BlowDown.VALVE_SETTLING_S,
                                                tuning().drive().settlingS())
                                || enter(TankStage.FLOW, sample);
            case FLOW -> flow(sample, elapsedS);
            case CLOSING -> elapsedS < BlowDown.VALVE_SETTLING_S || enter(TankStage.RECOVERY, sample);
            case RECOVERY -> elapsedS < RECOVERY_S;
        };
    }

    private void begin(Sample sample) {
        dropoutsBefore = station.tracking().dropouts;
        boolean fills = stage == TankStage.FILL
                && sample.pressurePa() < 0.9 * rig.fillPa().orElseThrow();
        if (fills) {
            // Refuses a pressure at which the gas would condense.
            var unused = request.gas().at(rig.fillPa().orElseThrow(), sample.wallK());
        } else if (task == Task.MEASURE && sample.pressurePa() < 1.02 * rig.minPressurePa()) {
            throw new InputException("The tank holds " + Words.digits(sample.pressurePa() / 1e3, 4)
                    + " kPa, which leaves nothing above min_pressure. Fill it, or set fill_pressure.");
        }
        enter(fills ? TankStage.FILL : TankStage.SETTLE, sample);
    }

    private boolean fill(Sample sample, double elapsedS) {
        if (pressure.predictedPa(SHUTTING_S) >= rig.fillPa().orElseThrow()) {
            return enter(TankStage.SETTLE, sample);
        } else if (elapsedS > LONGEST_FILL_S || isStill()) {
            throw new FaultException(
                    "no-rise",
                    "The tank does not fill to fill_pressure. Inspect the gas supply, the fill valve and the gauge.");
        }
        return true;
    }

    private boolean settle(Sample sample, double elapsedS) {
        if (pressure.windowS() < SETTLE_WINDOW_S) {
            return true;
        } else if (Math.abs(pressure.slopePaPerS())
                > SETTLED_SHARE_PER_S * sample.pressurePa() + 3 * pressure.slopeErrorPaPerS()) {
            pressure.restart();
            return elapsedS < LONGEST_SETTLE_S
                    || giveUp(
                            "The pressure in the shut tank does not settle. Inspect it for a leak, and both valves' seats.");
        }
        GasState state = request.gas().at(Math.max(1e3, sample.pressurePa()), sample.wallK());
        ToDoubleFunction<Mode> predict = any -> new Resonator(request.gas(), rig.tank(), any).frequencyHz(state);
        double highestHz = Math.min(4000, 0.4 * rig.sampleRateHz());
        if (predict.applyAsDouble(mode) > highestHz) {
            throw new InputException(Words.format(
                    "Mode %d of %s is near %.0f Hz, above the %.0f Hz that can be followed at this sample_rate. Choose a lower mode.",
                    mode.index(), request.gas().formula(), predict.applyAsDouble(mode), highestHz));
        }
        // Two other modes are witnesses enough.
        Stream<Mode> others = rig.modes().stream()
                .filter(other -> !other.equals(mode) && predict.applyAsDouble(other) <= highestHz)
                .limit(2);
        tuner = new Tuner(
                takes,
                task,
                Stream.concat(others, Stream.of(mode))
                        .map(predict::applyAsDouble)
                        .toList(),
                rig.transducerDelayS());
        station.attach(takes);
        return enter(TankStage.TUNE, sample);
    }

    private boolean tune(Sample sample, double elapsedS) {
        Takes.End end = takes.end();
        if (end == null || station.tracking().frames < end.fromFrame()) {
            return elapsedS < LONGEST_TUNE_S || giveUp("Tuning did not finish. Check the processor's load.");
        } else if (end.problem().isPresent()) {
            return giveUp(end.problem().get());
        }
        heldS = sample.timeS();
        return task != Task.SCAN && task != Task.RINGDOWN && enter(TankStage.LOCK, sample);
    }

    private boolean flow(Sample sample, double elapsedS) {
        boolean enough = request.durationS().isPresent()
                ? elapsedS >= request.durationS().get()
                : elapsedS >= LONGEST_FLOW_S
                        || (!request.unregulated()
                                && elapsedS >= SHORTEST_FLOW_S
                                && sample.pressurePa() < (1 - ENOUGH_FALL) * enteredPa);
        if (isNearMinimum(sample) || enough) {
            return enter(TankStage.CLOSING, sample);
        } else if (fall.hasStopped(sample)) {
            throw noFlow();
        }
        return true;
    }

    /** Judged window by window, since a frozen gauge would hide a limit. */
    private boolean isStill() {
        if (pressure.windowS() < SETTLE_WINDOW_S) {
            return false;
        }
        boolean still = pressure.slopePaPerS() <= 4 * pressure.slopeErrorPaPerS();
        pressure.restart();
        return still;
    }

    /** For each reading while the outlet is open. */
    private boolean isNearMinimum(Sample sample) {
        if (gauge.isFrozen(sample)) {
            throw noFlow();
        }
        extrapolation = extrapolation == null ? new PressureExtrapolation(sample, -1, 0) : extrapolation;
        return extrapolation.mayPass(sample, pressure, rig.minPressurePa(), SHUTTING_S);
    }

    private static FaultException noFlow() {
        return new FaultException(
                "no-flow",
                "With the outlet open the amount of gas does not fall. Inspect the outlet valve, what follows it, and the gauge.");
    }

    private double shutS() {
        return switch (task) {
            case LEAK_TEST -> request.durationS().orElse(300.0);
            case CALIBRATE -> request.durationS().orElse(60.0);
            default -> SHUT_S;
        };
    }

    private boolean isLockKept(Sample sample) {
        Tracking tracking = station.tracking();
        clock.add(tracking);
        dropouts = tracking.dropouts - dropoutsBefore;
        delayS = tracking.delayS;
        Drive.Sustain drive = tuning().drive();
        if (!Double.isNaN(sample.channel(AcousticStation.FREQUENCY))) {
            heldS = sample.timeS();
        } else if (sample.timeS() - heldS > 8 + 3 * drive.settlingS() + 0.5 / drive.halfWidthHz()) {
            return giveUp("The lock on mode " + mode.index() + " was lost: "
                    + switch (tracking.lock) {
                        case TIMING -> "nothing comes back on the loopback. Inspect its wire.";
                        case FAINT ->
                            "the microphone no longer hears it. Inspect the microphone and the speaker, or lower the flow.";
                        default -> "it does not settle. Check for audio dropouts and noise, or lower the flow.";
                    });
        }
        return true;
    }

    private boolean giveUp(String reason) {
        problem = reason;
        return false;
    }

    private boolean enter(TankStage next, Sample sample) {
        stage = next;
        valves = next.valves();
        enteredS = sample.timeS();
        enteredPa = sample.pressurePa();
        pressure.restart();
        return true;
    }
}
