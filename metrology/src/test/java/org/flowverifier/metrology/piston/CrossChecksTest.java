package org.flowverifier.metrology.piston;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.piston.internal.Blank;
import org.flowverifier.metrology.piston.internal.Discrepancy;
import org.flowverifier.metrology.piston.internal.FlowChange;
import org.flowverifier.metrology.piston.internal.RangeComparison;
import org.flowverifier.metrology.piston.internal.ReferenceCheck;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Strokes of an ideal gas, written from pV = nRT, with 1 ppm of noise on the absolute gauge. */
class CrossChecksTest {
    private static final Gas HELIUM = GasCatalog.find("He");
    private static final Piston PISTON = new Piston(
            Estimate.of(3.1749e-3, 5e-7),
            Estimate.of(0.499e-3, 3e-7),
            2048,
            Estimate.of(13.4e-6, 0.1e-6),
            0.25e-6,
            Estimate.of(8.2e-6, 0.8e-6),
            Estimate.of(1.4e9, 0.3e9),
            Estimate.of(9.5e-12, 0.5e-12));
    private static final double PRESSURE_PA = 1000;
    private static final double WALL_K = 296;
    private static final double MOL_PER_M3 = PRESSURE_PA / (8.314462618 * WALL_K);
    private static final double START_M3 = 13.63e-6;
    private static final double LEAK_M3_PER_S = 500e-12;
    private static final double FLOW_MOL_PER_S = LEAK_M3_PER_S * MOL_PER_M3;
    private static final double DURATION_S = 120;
    /** The drift of the gauge, as a share each second, that hides the whole flow. */
    private static final double EMPTYING_PER_S = LEAK_M3_PER_S / START_M3;

    private static final DoubleUnaryOperator NONE = timeS -> 0;

    @ParameterizedTest
    @CsvSource({"300, 0", "300, 2", "300, 4", "420, 1", "420, 5.4", "1200, 6"})
    void theRoomsSwingIsAllowedAtAnyPhase(double periodS, double phaseRad) {
        PistonLog log = log(timeS -> 10e-6 * Math.sin(2 * Math.PI * timeS / periodS + phaseRad), NONE, NONE);

        assertThat(ReferenceCheck.of(HELIUM, log, 10e-6).discrepancy(stroke(log)))
                .isEmpty();
        assertThat(change(log)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, -0.03})
    void aDriftingGaugeIsFoundAndItsErrorIsBounded(double errorShare) {
        PistonLog log = log(NONE, timeS -> -errorShare * EMPTYING_PER_S * timeS, NONE);
        Stroke stroke = stroke(log);

        assertThat(stroke.lossMolPerS().value()).isCloseTo(FLOW_MOL_PER_S * (1 + errorShare), withinPercentage(0.03));
        // A swing of 10 ppm in 300 s can add 21.4 ppm to a line over 120 s, which is 0.49 % of this flow.
        assertThat(ReferenceCheck.of(HELIUM, log, 10e-6)
                                .discrepancy(stroke)
                                .orElseThrow()
                                .boundMolPerS()
                        / FLOW_MOL_PER_S)
                .isCloseTo(Math.abs(errorShare) + 0.0049, within(0.0003));
    }

    @ParameterizedTest
    @CsvSource({"10, 0.02", "60, 0.005", "100, -0.01"})
    void aHoleThatOpensIsFoundWithItsTimeAndSize(double atS, double share) {
        FlowChange found = change(log(NONE, NONE, timeS -> share * LEAK_M3_PER_S * Math.max(0, timeS - atS)))
                .orElseThrow();

        assertThat(found.timeS()).isCloseTo(atS, within(3.0));
        assertThat(found.beforeMolPerS().value()).isCloseTo(FLOW_MOL_PER_S, withinPercentage(0.2));
        assertThat(found.afterMolPerS()).isCloseTo(FLOW_MOL_PER_S * (1 + share), withinPercentage(0.1));
    }

    @Test
    void aStepInTheGaugeIsNoLastingChange() {
        assertThat(change(log(NONE, timeS -> timeS > 12 ? 50e-6 : 0, NONE))).isEmpty();
    }

    @Test
    void aHoleThatOpensAfterTheFirstOfTenStrokesIsBounded() {
        List<Stroke> strokes = Collections.nCopies(10, stroke(log(NONE, NONE, NONE)));
        List<Estimate> flows = new ArrayList<>(Collections.nCopies(10, Estimate.of(1.01, 1e-4)));
        assertThat(FlowChange.between(strokes, flows, 0.0015)).isEmpty();

        flows.set(0, Estimate.of(1, 1e-4));
        assertThat(FlowChange.between(strokes, flows, 0.0015)
                        .orElseThrow()
                        .discrepancy(1.009)
                        .boundMolPerS())
                .isCloseTo(0.009 + 2e-4, within(1e-9));
    }

    /** Each range is good to 0.05 %, so their difference is good to 0.071 %. The stroke loses 0.44 % of the bellows' gas. */
    @ParameterizedTest
    @CsvSource({
        "0.002,  0,      '',               0",
        "0.0022, 0,      range difference, 0.0022",
        "0,      0.8e-6, '',               0",
        "0,      10e-6,  gauge drift,      0.00236",
        "0,      100e-6, gauge drift,      0"
    })
    void rangesMustAgreeAndStayTogether(double offset, double drift, String term, double boundShare) {
        PistonLog log = log(NONE, NONE, NONE);
        var comparison = new RangeComparison(
                new RangeComparison.Difference(-30, PRESSURE_PA, Estimate.of(offset, 0.14e-6)),
                new RangeComparison.Difference(130, PRESSURE_PA, Estimate.of(offset + drift, 0.14e-6)),
                Math.hypot(0.0005, 0.0005));

        List<Discrepancy> found = comparison.discrepancies(stroke(log), ReferenceCheck.of(HELIUM, log, 10e-6));

        assertThat(found.stream().map(Discrepancy::term).collect(Collectors.joining()))
                .isEqualTo(term);
        assertThat(found.stream().mapToDouble(Discrepancy::boundMolPerS).sum() / FLOW_MOL_PER_S)
                .isCloseTo(boundShare, within(2e-5));
    }

    /** GUM 4.3.7: a rectangular distribution of width w has a standard deviation of w over the root of 12. */
    @Test
    void aBlankThatChangesIsUncertainByTheChange() {
        Estimate blank = Blank.between(Estimate.of(1, 0.6), Estimate.of(7, 0.8));

        assertThat(blank.value()).isEqualTo(4);
        assertThat(blank.standardUncertainty()).isCloseTo(Math.sqrt(0.25 + 3), within(1e-12));
    }

    private static Stroke stroke(PistonLog log) {
        return Stroke.of(HELIUM, PISTON, log, 0);
    }

    private static Optional<FlowChange> change(PistonLog log) {
        return FlowChange.within(HELIUM, PISTON, new PistonLog(), log, 0, 0.02, 0.0015 * FLOW_MOL_PER_S);
    }

    /** The swing is a real change of pressure, which the piston follows. The gauge's error is not. */
    private static PistonLog log(
            DoubleUnaryOperator swing, DoubleUnaryOperator gaugeError, DoubleUnaryOperator holeM3) {
        var random = new Random(1);
        var log = new PistonLog();
        double m3PerCount = PISTON.volumeM3(0) - PISTON.volumeM3(1);
        for (int i = 0; i <= 1000; i++) {
            double timeS = DURATION_S * i / 1000;
            double raised = 1 + swing.applyAsDouble(timeS);
            double volumeM3 = (START_M3 - LEAK_M3_PER_S * timeS - holeM3.applyAsDouble(timeS)) / raised;
            log.add(
                    timeS,
                    PRESSURE_PA * raised * (1 + gaugeError.applyAsDouble(timeS) + 1e-6 * random.nextGaussian()),
                    0,
                    WALL_K,
                    0,
                    Math.floor((PISTON.volumeM3(0) - volumeM3) / m3PerCount));
        }
        return log;
    }
}
