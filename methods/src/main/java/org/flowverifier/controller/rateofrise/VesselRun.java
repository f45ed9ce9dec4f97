package org.flowverifier.controller.rateofrise;

import java.util.OptionalDouble;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Procedure;
import org.flowverifier.controller.procedure.internal.RunningFlow;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/** One live run: its sequence, and the estimator that follows the readings on another thread. */
final class VesselRun implements Procedure {
    /** The leak's upper bound is this many standard uncertainties above its estimate. */
    private static final double LEAK_COVERAGE_FACTOR = 2;

    private final RunSetup setup;
    private final VesselContents contents;
    private final RunReadings readings;
    private final RunReview review;
    private final Sequence sequence;
    private final RunningFlow runningFlow = new RunningFlow();
    private boolean mustRecordGas;

    VesselRun(Config config, Request request, VesselContents contents) {
        this.contents = contents;
        setup = new RunSetup(config, request);
        readings = new RunReadings(config.gauge().settings().resolutionPa());
        setup.requireTemperatureRise();
        TaskAnalysis.requirePossible(setup);
        mustRecordGas = setup.task.admitsGas();
        var link = new EstimatorLink();
        review = new RunReview(setup, link, readings);
        boolean purges = setup.task.admitsGas() && contents.prepareFor(request.gas());
        sequence =
                new VesselSequence(setup, link, purges, contents.residualGas().take());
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
                sample.wallK(),
                sample.wallSpreadK(),
                sample.stage(),
                sample.valves().contains(Valve.PARTITION));
        // Any purge is over by the first evacuation.
        if (mustRecordGas && readings.last().is(Stage.EVACUATE)) {
            mustRecordGas = false;
            contents.remember(setup.request.gas());
        }
        review.follow(sample.timeS());
        if (readings.last().is(Stage.FILL)) {
            runningFlow.add(sample.timeS(), () -> amountMol(sample));
        } else {
            runningFlow.pause();
        }
    }

    @Override
    public OptionalDouble flowEstimateMolPerS() {
        return runningFlow.molPerS();
    }

    /** The gas in the vessel, as if it were at the wall's temperature. NaN outside the gas's equation of state. */
    private double amountMol(Sample sample) {
        try {
            return setup.estimator(sample.valves().contains(Valve.PARTITION)).filledM3()
                    * setup.request
                            .gas()
                            .at(Math.max(0, sample.pressurePa()), sample.wallK())
                            .densityMolPerM3();
        } catch (InputException outOfRange) {
            return Double.NaN;
        }
    }

    @Override
    public Finding finding() {
        Finding found = TaskAnalysis.finding(setup, readings)
                .noticingShortFit(setup.request, "A fill ends near the pressure limit.");
        if (!found.problems().isEmpty() || found.flowMolPerS().isEmpty()) {
            return found;
        }
        contents.residualGas().remember(readings.lastPa(), largestLeakPaPerS());
        if (setup.request.durationS().isPresent() || setup.checksTube()) {
            return found;
        }
        Budget flow = found.flowMolPerS().get();
        return found.withDetails(DetailsRecords.toMap(
                        new FlowDetails.Goal(100 * setup.target().expanded(flow))))
                .withWarnings(setup.target().miss(flow).stream().toList());
    }

    private double largestLeakPaPerS() {
        FlowEstimator estimator = setup.estimator(readings.isPartitionOpen());
        Estimate leak = readings.leak(estimator).orElseThrow();
        return (Math.abs(leak.value()) + LEAK_COVERAGE_FACTOR * leak.standardUncertainty())
                * Constants.GAS_CONSTANT_J_PER_MOL_K
                * readings.first(Stage.LEAK_CHECK).orElseThrow().trace().meanWallK()
                / estimator.vessel().volumeM3().value();
    }
}
