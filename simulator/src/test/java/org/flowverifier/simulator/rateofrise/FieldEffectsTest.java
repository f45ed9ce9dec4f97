package org.flowverifier.simulator.rateofrise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.simulator.rateofrise.internal.FieldEffects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The built-in tube's imperfections, against closed forms. It is 29.26 m long and holds nitrogen, of 17.8 uPa s. */
class FieldEffectsTest {
    private static final TubePlant.Vessel TUBE = new TubePlant.Vessel(3e-3, 29.26);
    private static final double FLOW = 500 * Constants.MOL_PER_S_PER_SCCM;
    private static final double RATE_PA_PER_S = FLOW * 8.314462618 * 298.15 / 3e-3;

    /** P(x) - P_mean = (dP/dt) 8 eta L^2 / (r^2 P) ((1 - x/L)^2 / 2 - 1/6). */
    @ParameterizedTest
    @CsvSource({"0, 0.33333", "0.25, 0.11458", "1, -0.16667"})
    void thePressureFallsAlongTheTubeAsPoiseuillesLawSays(double place, double profile) {
        Optional<FieldEffects.Layout> layout = Optional.of(new FieldEffects.Layout(1, place));
        double meanPa = fill(FieldEffects.NONE, 10);
        double resistancePaS = 8 * 17.8e-6 * Math.pow(29.26, 3) * Math.PI / 3e-3;
        assertThat(fill(new FieldEffects(layout, layout, 0, 1, 0, 0, 0, 0, 0), 10) - meanPa)
                .isCloseTo(RATE_PA_PER_S * resistancePaS / meanPa * profile, withinPercentage(2));
    }

    @Test
    void aSlowValveDelaysTheGas() {
        var slow = new FieldEffects(Optional.empty(), Optional.empty(), 0, 1, 0, 0, 0.065, 0.03, 0);
        // The line is shut in meanwhile, so the gas comes late and none is lost.
        assertThat(fill(slow, 0.06)).isCloseTo(fill(FieldEffects.NONE, 0), within(0.2));
        assertThat(fill(slow, 0.08) - fill(slow, 0.06)).isGreaterThan(0.015 * RATE_PA_PER_S);
        assertThat(fill(slow, 5)).isCloseTo(fill(FieldEffects.NONE, 5), within(0.1));
    }

    /** One monolayer on 1.05 m2 is 17.4 umol at 1 kPa, and the wall holds the power 0.3 of the pressure. */
    @Test
    void theWallTakesWhatItsIsothermSays() {
        TubePlant plant = plant(new FieldEffects(Optional.empty(), Optional.empty(), 0, 1, 0, 1, 0, 0, 0));
        TubePlant clean = plant(FieldEffects.NONE);
        double[] pressuresPa = Stream.of(plant, clean)
                .mapToDouble(tubes -> {
                    IntStream.range(0, 3000).forEach(i -> tubes.step(0.1, Set.of(i < 300 ? "inlet" : "bypass")));
                    return tubes.pressurePa();
                })
                .toArray();
        double takenMol = 17.4e-6 * (Math.pow(pressuresPa[0] / 1000, 0.3) - Math.pow(9, 0.3));
        assertThat(pressuresPa[1] - pressuresPa[0])
                .isCloseTo(takenMol * 8.314462618 * 298.15 / 3e-3, withinPercentage(1));
    }

    private static double fill(FieldEffects effects, double durationS) {
        TubePlant plant = plant(effects);
        double pressurePa = plant.step(0.01, Set.of()).pressurePa();
        for (int i = 0; i < Math.round(100 * durationS); i++) {
            pressurePa = plant.step(0.01, Set.of("inlet")).pressurePa();
        }
        return pressurePa;
    }

    private static TubePlant plant(FieldEffects effects) {
        return new TubePlant(
                new TubePlant.Rig(TUBE, TUBE, 298.15, 0, 0, 0, 1, TubePlant.Extras.NONE),
                effects,
                GasCatalog.find("N2"),
                FLOW);
    }
}
