package org.flowverifier.controller.wiring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.simulator.Plant;
import org.flowverifier.simulator.rateofrise.TubePlant;
import org.flowverifier.simulator.rateofrise.internal.FieldEffects;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Whether the stated uncertainty is honest, when a realistic rig is wrong in every way that its budget allows. */
@Tag("long")
class CoverageTest {
    private static final List<String> GASES = List.of("N2", "Ar", "SF6", "Xe", "CO2", "He");
    private static final double WALL_K = 298.15;

    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void theIntervalHoldsTheTrueFlowInNinetyFivePercentOfRuns() {
        long held = IntStream.range(0, 200)
                .parallel()
                .filter(CoverageTest::holdsTheTruth)
                .count();
        System.out.println("The interval held the true flow in " + held + " of 200 simulated runs");
        assertThat(held).isBetween(180L, 198L);
    }

    private static boolean holdsTheTruth(int seed) {
        var random = new SplittableRandom(seed);
        Gas gas = GasCatalog.find(GASES.get(seed % GASES.size()));
        double nominalSccm = 30 + 130 * random.nextDouble();
        double trueSccm = nominalSccm * (1 + 0.005 * random.nextGaussian());
        // Conductivity and length act only as their product.
        var vessel = new TubePlant.Vessel(
                375.55e-6 + 0.04e-6 * random.nextGaussian(),
                3.66 * (1 + gas.conductivityUncertainty() * random.nextGaussian()));
        double gaugeShare = List.of(0.0, 0.4226, 1.0).get(seed / GASES.size() % 3);
        Optional<FieldEffects.Layout> layout = Optional.of(new FieldEffects.Layout(1, gaugeShare));
        var effects = new FieldEffects(
                layout,
                layout,
                2e-4 + 4e-4 * random.nextDouble(),
                0.2 + 0.6 * random.nextDouble(),
                0,
                0,
                0.05 + 0.05 * random.nextDouble(),
                0.02 + 0.03 * random.nextDouble(),
                0.132);
        var tubes = new TubePlant(
                new TubePlant.Rig(
                        vessel, vessel, WALL_K, 1e-7 * random.nextDouble(), 0.02, 0.3, seed, TubePlant.Extras.NONE),
                effects,
                gas,
                trueSccm * Constants.MOL_PER_S_PER_SCCM);
        double clock = 1 + 3e-5 * random.nextGaussian();
        double gauge = 1 + 1e-4 * random.nextGaussian();
        double equation = 1 + gas.densitySlopeUncertainty(gas.at(14_000, WALL_K)) * random.nextGaussian();
        double thermometerK = 0.01 * random.nextGaussian();
        double thermalModelK = 0.0375 * random.nextGaussian();
        Plant flawed = (durationS, open) -> {
            Plant.Reading reading = tubes.step(durationS * clock, open);
            double warmer = open.contains("inlet") ? 1 + thermalModelK / WALL_K : 1;
            return new Plant.Reading(reading.pressurePa() * gauge * equation * warmer, reading.wallK() + thermometerK);
        };
        Result result = new Bench(
                        Rigs.request(gas.formula(), nominalSccm + " sccm").parse(),
                        Rigs.config(Rigs.BARE_TUBE, "gauge_position = '" + 3.66 * gaugeShare + " m'"),
                        flawed)
                .result;
        assertThat(result.problems()).as("seed %d", seed).isEmpty();
        return Math.abs(result.flow().sccm() / trueSccm - 1) <= result.relativeExpandedUncertainty();
    }
}
