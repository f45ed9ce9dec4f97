package org.flowverifier.controller.piston;

import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Procedure;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;

/** One live run on the piston. */
final class PistonRun implements Procedure {
    private final PistonFindings findings;
    private final PistonSequence sequence;
    private final PistonReadings readings = new PistonReadings();

    PistonRun(Config config, Request request, PistonStation station) {
        if (request.figure("fill-pressure").isPresent()
                && request.figure("target-flow").isPresent()) {
            throw new InputException("--fill-pressure and --target-flow each set the pressure. Give one of them.");
        }
        findings = new PistonFindings(config, request);
        sequence = new PistonSequence(config, request, findings.piston, station);
    }

    @Override
    public Sequence sequence() {
        return sequence;
    }

    @Override
    public void estimate(Sample sample) {
        readings.add(
                sample.stage(),
                sample.timeS(),
                sample.pressurePa(),
                sample.wallK(),
                sample.wallSpreadK(),
                sample.channel(PistonStation.DIFFERENCE),
                sample.channel(PistonStation.COUNTS),
                sample.channel(PistonStation.RANGE));
    }

    @Override
    public Finding finding() {
        return sequence.problem().map(Finding::none).orElseGet(() -> findings.of(readings));
    }
}
