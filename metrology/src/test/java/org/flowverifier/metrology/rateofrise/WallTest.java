package org.flowverifier.metrology.rateofrise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.rateofrise.internal.BackgroundRise;
import org.flowverifier.metrology.rateofrise.internal.Terms;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Gas that sticks to the wall, by isotherms that the estimator does not know. The pressures are those of an ideal gas. */
class WallTest {
    private static final double VOLUME_M3 = 375.55e-6;
    private static final double PA_PER_MOL = 8.314462618 * 300 / VOLUME_M3;
    private static final double FLOW = 5 * Constants.MOL_PER_S_PER_SCCM;
    private static final Estimate NO_LEAK = Estimate.of(0, 0);

    @Test
    void polarGasesAndTheirMixturesAreMarked() {
        assertThat(Stream.of("NH3", "HCl", "H2O", "HBr", "1% NH3, N2").map(GasCatalog::find))
                .allMatch(Gas::isPolar);
        assertThat(Stream.of("N2", "SF6", "CO2", "20% O2 in He").map(GasCatalog::find))
                .noneMatch(Gas::isPolar);
    }

    /** Each wall holds about a micromole at 2 kPa. */
    static Stream<DoubleUnaryOperator> isotherms() {
        return Stream.of(
                pressurePa -> 3e-7 * Math.log(pressurePa),
                pressurePa -> 1e-6 * Math.pow(pressurePa / 2000, 0.4),
                pressurePa -> 2e-6 * pressurePa / (pressurePa + 2000));
    }

    @ParameterizedTest
    @MethodSource("isotherms")
    void theBendBoundsTheLossInAGasThatIsNotKnownToStick(DoubleUnaryOperator isotherm) {
        FlowEstimate estimate = estimator("He").estimate(fill(isotherm, 300), NO_LEAK);
        Budget flow = estimate.figures().orElseThrow().flow();
        assertThat(estimate.problems()).isEmpty();
        assertThat(1 - flow.value() / FLOW).isBetween(1.5e-4, flow.relativeExpandedUncertainty());
        assertThat(estimate.warnings()).anyMatch(warning -> warning.contains("stick to the wall"));
    }

    /** Half a monolayer on 0.131 m2 is 1.09 umol. The loss is that over the gas in the tube. */
    @Test
    void aShortLogOfAPolarGasCarriesTheAssumedTerm() {
        FlowEstimate estimate = estimator("1% NH3, He").estimate(fill(pressurePa -> 0, 10), NO_LEAK);
        Budget flow = estimate.figures().orElseThrow().flow();
        Trace span = estimate.figures().orElseThrow().span();
        assertThat(flow.only(Terms.ADSORPTION).standardUncertainty() / FLOW)
                .isCloseTo(1.09e-6 * PA_PER_MOL / span.meanPressurePa(), withinPercentage(3));
        assertThat(estimate.warnings()).anyMatch(warning -> warning.contains("is polar"));
    }

    @ParameterizedTest
    @CsvSource({"0, 0.05, false", "1, 0, true", "1, 0.05, true"})
    void aRiseThatSlowsIsDesorptionAndASteadyOneIsALeak(double desorbedPa, double leakPaPerS, boolean desorbing) {
        var random = new Random(1);
        var shut = new Trace();
        for (int i = 0; i < 1000; i++) {
            double timeS = i / 100.0;
            shut.add(
                    timeS,
                    200 + leakPaPerS * timeS - desorbedPa * Math.exp(-timeS / 2) + 0.02 * random.nextGaussian(),
                    300,
                    0);
        }
        BackgroundRise rise = BackgroundRise.of(estimator("He"), shut, 1e-6);
        assertThat(rise.desorbing()).isEqualTo(desorbing);
        assertThat(rise.molPerS().value())
                .isCloseTo(leakPaPerS / PA_PER_MOL, within(3 * rise.molPerS().standardUncertainty()));
    }

    @Test
    void aLeakThatHidesBetweenTwoStepsOfTheGaugeIsCovered() {
        var shut = new Trace();
        IntStream.range(0, 300).forEach(i -> shut.add(i / 100.0, 4 * Math.rint((199 + 0.8 * i / 100) / 4), 300, 0));
        Estimate leak = BackgroundRise.of(estimator("He"), shut, 4).molPerS();
        assertThat(leak.value()).isCloseTo(0, within(1e-15));
        assertThat(2 * leak.standardUncertainty()).isGreaterThan(0.8 / PA_PER_MOL);
    }

    private static FlowEstimator estimator(String gas) {
        return new FlowEstimator(
                GasCatalog.find(gas),
                new Tube(Estimate.of(VOLUME_M3, 1e-8), Estimate.of(3.66, 0), Optional.of(0.4226 * 3.66), 1),
                new Instruments(1e-5, 0, 0, 0.003, 0, 0),
                0.02,
                Fittings.NONE);
    }

    /** A fill from 1 kPa. The uptake is so small that it can be computed from the pressure that there would be without it. */
    private static Fill fill(DoubleUnaryOperator isotherm, int durationS) {
        var random = new Random(1);
        var trace = new Trace();
        for (int i = 0; i < 10 * durationS; i++) {
            double plainPa = 1000 + FLOW * PA_PER_MOL * i / 10;
            double takenMol = isotherm.applyAsDouble(plainPa) - isotherm.applyAsDouble(1000);
            trace.add(
                    i / 10.0,
                    plainPa - takenMol * PA_PER_MOL + 0.02 * random.nextGaussian(),
                    300 + 1e-4 * random.nextGaussian(),
                    0);
        }
        return new Fill(-10, 900, trace);
    }
}
