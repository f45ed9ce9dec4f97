package org.flowverifier.controller.piston;

import java.util.OptionalDouble;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.piston.internal.PistonOptions;
import org.flowverifier.controller.procedure.Procedure;
import org.flowverifier.controller.procedure.internal.RunningFlow;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.units.Constants;

/** One live run on the piston. */
final class PistonRun implements Procedure {
    private final PistonAnalyzer analyzer;
    private final PistonContext context;
    private final PistonSequence sequence;
    private final PistonReadings readings = new PistonReadings();
    private final RunningFlow runningFlow = new RunningFlow();

    PistonRun(Config config, Request request, PistonStation station) {
        PistonOptions options = PistonOptions.of(request);
        if (options.fillPressurePa().isPresent() && options.targetFlowMolPerS().isPresent()) {
            throw new InputException("--fill-pressure and --target-flow each set the pressure. Give one of them.");
        }
        analyzer = new PistonAnalyzer(config, request, options, station.storesResults);
        context = new PistonContext(config, request, options, analyzer.piston, station);
        sequence = new PistonSequence(PistonTask.of(request), context, station);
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
                sample.channel(PistonStation.RANGE),
                sample.channel(PistonStation.NEIGHBOUR));
        if (sample.stage().equals(PistonStage.RECORD.label)) {
            runningFlow.add(sample.timeS(), () -> -amountMol(sample));
        } else {
            runningFlow.pause();
        }
    }

    @Override
    public OptionalDouble flowEstimateMolPerS() {
        return runningFlow.molPerS();
    }

    /** The gas in the bellows, as an ideal gas. */
    private double amountMol(Sample sample) {
        return analyzer.piston.volumeM3(sample.channel(PistonStation.COUNTS))
                * (sample.pressurePa() + sample.channel(PistonStation.DIFFERENCE))
                / (Constants.GAS_CONSTANT_J_PER_MOL_K * sample.wallK());
    }

    @Override
    public Finding finding() {
        return context.problem().map(Finding::none).orElseGet(() -> analyzer.analyze(readings));
    }
}
