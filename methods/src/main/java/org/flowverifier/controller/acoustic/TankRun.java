package org.flowverifier.controller.acoustic;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.flowverifier.controller.acoustic.internal.AcousticOptions;
import org.flowverifier.controller.acoustic.internal.AcousticTask;
import org.flowverifier.controller.config.AcousticConfig;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Procedure;
import org.flowverifier.controller.procedure.internal.RunningFlow;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.Resonator;
import org.flowverifier.metrology.uncertainty.Estimate;

/** One live run on the tank. */
final class TankRun implements Procedure {
    /** A larger error of the sound card's clock makes the result invalid, because it moves the flow by twice as much. */
    private static final double LARGEST_CLOCK_DISAGREEMENT = 3e-4;
    /** The clocks are reported to disagree only beyond so many standard uncertainties. */
    private static final double CLOCK_SIGMAS = 3;

    private final AcousticConfig rig;
    private final Request request;
    private final AcousticTask task;
    private final TankContext context;
    private final TankSequence sequence;
    private final TankAnalyzer analyzer;
    private final TankReadings readings;
    private final Optional<SettledReview> review;
    private final RunningFlow runningFlow = new RunningFlow();

    /** The place in the config of the mode that gives the running flow. */
    private int runningMode;

    TankRun(Config config, Request request, AcousticStation station) {
        this.request = request;
        rig = config.acoustic();
        task = AcousticTask.of(request);
        AcousticOptions options = AcousticOptions.of(request);
        analyzer = new TankAnalyzer(config, request.gas(), options, rig.mode(options.mode()));
        readings = new TankReadings(rig.modes(), config.gauge().responseS());
        review = task == AcousticTask.MEASURE && options.settled()
                ? Optional.of(new SettledReview(analyzer.plan(), readings::soFar))
                : Optional.empty();
        context = new TankContext(rig, request, options, station, review);
        sequence = new TankSequence(task, context);
    }

    @Override
    public Sequence sequence() {
        return sequence;
    }

    @Override
    public void estimate(Sample sample) {
        readings.add(
                sample.timeS(),
                sample.pressurePa(),
                place -> AcousticStation.frequencyHz(sample, place),
                sample.wallK(),
                sample.stage());
        review.ifPresent(present -> present.follow(sample.stage(), sample.timeS()));
        followFlow(sample);
    }

    @Override
    public OptionalDouble flowEstimateMolPerS() {
        return runningFlow.molPerS();
    }

    @Override
    public Finding finding() {
        if (problem().isPresent()) {
            return Finding.none(problem().get());
        }
        return switch (task) {
            case MEASURE ->
                withAudio(readings.flow(analyzer))
                        .withWarnings(missingModes())
                        .withDetails(DetailsRecords.toMap(modeFit()))
                        .noticingShortFit(request, "A blow-down ends at min_pressure.");
            case LEAK_TEST -> withAudio(analyzer.leak(readings.shut(analyzer.resonator.mode())));
            case CALIBRATE -> withAudio(analyzer.calibration(List.of(readings.shut(analyzer.resonator.mode()))));
            case RINGDOWN, SCAN -> Finding.of(modeFit());
        };
    }

    /** Why the run was abandoned, if it was. */
    Optional<String> problem() {
        return context.problem();
    }

    /** What tuning found. Valid once the run has ended without a problem. */
    TankDetails.ModeFit modeFit() {
        ModeFinder.Tuning first = context.tunings().get(0);
        return TankDetails.ModeFit.of(
                first.resonance(),
                1 + rig.audioClockError().value(),
                first.mode().index());
    }

    private void followFlow(Sample sample) {
        double hertz = AcousticStation.frequencyHz(sample, runningMode);
        if (Double.isNaN(hertz)) {
            runningMode = (runningMode + 1) % rig.modes().size();
            runningFlow.pause();
        } else if (sample.stage().equals(TankStage.FLOW.label)) {
            runningFlow.add(sample.timeS(), () -> -amountMol(sample.pressurePa(), hertz));
        }
    }

    /** NaN outside the gas's equation of state. */
    private double amountMol(double pressurePa, double hertz) {
        try {
            return rig.tank().volumeM3().value()
                    * new Resonator(request.gas(), rig.tank(), rig.modes().get(runningMode))
                            .state(pressurePa, hertz)
                            .densityMolPerM3();
        } catch (InputException outOfRange) {
            return Double.NaN;
        }
    }

    private List<String> missingModes() {
        return context.soughtModes().stream()
                .filter(mode -> readings.heldModes().stream()
                        .noneMatch(held -> held.mode().equals(mode)))
                .map(
                        mode -> "Mode " + mode.index()
                                + " could not be found or held, so the run went on without it. Check its wavenumber and the microphone's position.")
                .toList();
    }

    private Finding withAudio(Finding finding) {
        Optional<Estimate> clockError = context.lock.clockError();
        Finding detailed = finding.withDetails(DetailsRecords.toMap(new TankDetails.Audio(
                context.lock.delayS(),
                context.lock.dropouts(),
                clockError.map(error -> error.times(1e6)).orElse(null))));
        return clockError.map(error -> withClockCheck(detailed, error)).orElse(detailed);
    }

    private Finding withClockCheck(Finding finding, Estimate measured) {
        Estimate configured = rig.audioClockError();
        double disagreement = Math.abs(measured.value() - configured.value());
        double uncertainty = Math.hypot(
                measured.standardUncertainty(), Math.hypot(configured.standardUncertainty(), rig.clockUncertainty()));
        if (disagreement <= CLOCK_SIGMAS * uncertainty) {
            return finding;
        }
        List<String> message = List.of(Words.format(
                "By the host's clock the sound card runs %+.0f ppm fast, where audio_clock_error says %+.0f ppm. Check the host's time, and then that key.",
                1e6 * measured.value(), 1e6 * configured.value()));
        return disagreement > LARGEST_CLOCK_DISAGREEMENT
                ? finding.withProblems(message)
                : finding.withWarnings(message);
    }
}
