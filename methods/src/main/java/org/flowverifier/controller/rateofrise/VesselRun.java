package org.flowverifier.controller.rateofrise;

import java.util.Map;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Procedure;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/** One live run: its sequence, and the ring's consumer that estimates as the readings come. */
final class VesselRun implements Procedure {
    private final KnownRig known;
    private final GasMemory memory;
    private final RunReadings readings = new RunReadings();
    private final RunReview review;
    private final Sequence sequence;
    private boolean remembered;

    VesselRun(Config config, Request request, GasMemory memory) {
        this.memory = memory;
        known = new KnownRig(config, request);
        known.requireTemperatureRise();
        VesselTools.check(known);
        boolean admits = VesselTask.of(request).admitsGas();
        remembered = !admits;
        var advice = new Advice();
        review = new RunReview(known, advice, readings);
        sequence = new VesselSequence(
                known,
                advice,
                admits && memory.prepareFor(request.gas()),
                memory.leftover().take());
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
        if (!remembered && readings.last().is(Stage.EVACUATE)) {
            remembered = true;
            memory.remember(known.request.gas());
        }
        review.follow(sample.timeS());
    }

    @Override
    public Finding finding() {
        Finding found = VesselTools.finding(known, readings)
                .noticingShortFit(known.request, "A fill ends near the pressure limit.");
        if (!found.problems().isEmpty() || found.flowMolPerS().isEmpty()) {
            return found;
        }
        FlowEstimator estimator = known.estimator(readings.isPartitionOpen());
        Estimate leak = readings.leak(estimator).orElseThrow();
        memory.leftover()
                .note(
                        readings.lastPa(),
                        (Math.abs(leak.value()) + 2 * leak.standardUncertainty())
                                * Constants.GAS_CONSTANT_J_PER_MOL_K
                                * readings.first(Stage.LEAK_CHECK)
                                        .orElseThrow()
                                        .trace()
                                        .meanWallK()
                                / estimator.vessel().volumeM3().value());
        if (known.request.durationS().isPresent() || known.checksTube()) {
            return found;
        }
        Budget flow = found.flowMolPerS().get();
        return found.withDetails(Map.of(
                        "target_uncertainty_percent", 100 * known.target().expanded(flow)))
                .withWarnings(known.target().miss(flow).stream().toList());
    }
}
