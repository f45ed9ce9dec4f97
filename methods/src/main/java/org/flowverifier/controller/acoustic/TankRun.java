package org.flowverifier.controller.acoustic;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.controller.config.AcousticConfig;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Procedure;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.uncertainty.Estimate;

/** One live run on the tank. */
final class TankRun implements Procedure {
    /** A clock that is off by more than this spoils the flow, which it moves by twice as much. */
    private static final double LARGEST_CLOCK_DISAGREEMENT = 3e-4;

    private final AcousticConfig rig;
    private final Request request;
    private final TankSequence sequence;
    private final TankFindings findings;
    private final TankReadings readings = new TankReadings();

    TankRun(Config config, Request request, AcousticStation station) {
        this.request = request;
        rig = config.acoustic();
        sequence = new TankSequence(config, request, station);
        findings = new TankFindings(config, request);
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
                sample.channel(AcousticStation.FREQUENCY),
                sample.wallK(),
                sample.stage());
    }

    @Override
    public Finding finding() {
        if (sequence.problem().isPresent()) {
            return Finding.none(sequence.problem().get());
        }
        Finding tuned = TankFindings.resonance(
                        sequence.tuning().resonance(), 1 + rig.audioClockError().value())
                .withDetails(Map.of("mode", findings.resonator.mode().index()));
        return switch (Task.of(request)) {
            case MEASURE ->
                withAudio(readings.flow(findings))
                        .withDetails(tuned.details())
                        .noticingShortFit(request, "A blow-down ends at min_pressure.");
            case LEAK_TEST -> withAudio(findings.leak(readings.blowDown.before()));
            case CALIBRATE -> withAudio(findings.calibration(List.of(readings.blowDown.before())));
            case RINGDOWN, SCAN -> tuned;
        };
    }

    private Finding withAudio(Finding finding) {
        var details = new Details();
        details.put("audio_delay_s", sequence.delayS());
        details.put("audio_dropouts", sequence.dropouts());
        Optional<Estimate> measured = sequence.clock.error();
        measured.ifPresent(error -> details.put("audio_clock_error_ppm", error.times(1e6)));
        Finding detailed = finding.withDetails(details.map());
        if (measured.isEmpty()) {
            return detailed;
        }
        Estimate error = measured.get();
        double disagreement = Math.abs(error.value() - rig.audioClockError().value());
        if (disagreement
                <= 3
                        * Math.hypot(
                                error.standardUncertainty(),
                                Math.hypot(rig.audioClockError().standardUncertainty(), rig.clockUncertainty()))) {
            return detailed;
        }
        List<String> complaint = List.of(Words.format(
                "By the host's clock the sound card runs %+.0f ppm fast, where audio_clock_error says %+.0f ppm. Check the host's time, and then that key.",
                1e6 * error.value(), 1e6 * rig.audioClockError().value()));
        return disagreement > LARGEST_CLOCK_DISAGREEMENT
                ? detailed.withProblems(complaint)
                : detailed.withWarnings(complaint);
    }
}
