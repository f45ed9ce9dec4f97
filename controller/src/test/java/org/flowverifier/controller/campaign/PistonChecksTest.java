package org.flowverifier.controller.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.campaign.Assessment.Outcome;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The piston's cross-checks on the whole controller, each with a fault whose effect on the flow is known. */
@Tag("long")
class PistonChecksTest {
    private static final double PRESSURE_PA = 1000;
    private static final double M3_PER_S = 600e-12;
    private static final double MOL_PER_S = PRESSURE_PA * M3_PER_S / (8.314462618 * 298.15);
    /** The drift of a gauge's span, each second, that hides the whole flow. */
    private static final double EMPTYING_PER_S = M3_PER_S / 13.6e-6;

    @Test
    void aDriftOfOneRangeThatTheRoomCouldExplainIsFoundByItsNeighbour() {
        Assessment run = run("", 1, event(FaultKind.DRIFTING_RANGE_SPAN, 0, -0.003 * EMPTYING_PER_S));

        assertThat(run.errorShare()).isCloseTo(0.003, within(0.0004));
        assertWidened(run, "gauge drift", "against the next higher one");
    }

    @Test
    void aDriftOfTheConverterIsFoundByTheReferenceVolume() {
        Assessment run = run("", 1, event(FaultKind.DRIFTING_CONVERTER, 0, 0.008 * EMPTYING_PER_S));

        assertWidened(run, "gauge drift", "did not follow its temperature");
    }

    @Test
    void aRangeThatHasLostItsCalibrationIsFoundByItsNeighbour() {
        assertWidened(run("", 1, event(FaultKind.SHIFTED_RANGE, 0, 0.005)), "range difference", "reads +0.498 %");
    }

    /** The first stroke lasts from about 60 s to 120 s. The other two are steady, and would be a majority. */
    @Test
    void aHoleThatOpensInOneStrokeSpoilsTheLaterOnes() {
        Assessment run = run("", 3, event(FaultKind.LEAK, 75, 0.05 * MOL_PER_S));

        assertThat(run.outcome()).isEqualTo(Outcome.INVALID);
        assertThat(result(run).problems()).anyMatch(problem -> problem.matches("Stroke 3 .*hole may have opened.*"));
    }

    @Test
    void theBlankTakesAnOldHoleOutOfTheFlow() {
        Assessment run = run("outlet_valve = true", 1, event(FaultKind.OLD_HOLE, 0, 0.2 * MOL_PER_S));

        assertThat(run.outcome()).isEqualTo(Outcome.INSIDE);
        assertThat(result(run).relativeExpandedUncertainty()).isLessThan(0.006);
        assertThat(Trial.detail(result(run), "blank_term")).isCloseTo(0.2, within(0.002));
        assertThat(result(run).warnings()).singleElement().asString().contains("has been subtracted");
    }

    @Test
    void anOutletValveThatDoesNotShutIsNamed() {
        Assessment run = run(
                "outlet_valve = true",
                1,
                new FaultEvent(FaultKind.VALVE_STUCK_OPEN, 0, Double.POSITIVE_INFINITY, 0, "bellows_outlet"));

        assertThat(run.outcome()).isEqualTo(Outcome.INVALID);
        assertThat(result(run).problems().get(0)).contains("outlet valve, which may not shut");
    }

    @Test
    void theHistoryOfANamedLeakShowsAnOldHole() {
        assertWidened(
                run("leak_name = 'A (1)'", 1, event(FaultKind.OLD_HOLE, 0, 0.01 * MOL_PER_S)),
                "conductance change",
                "from its stored value");
    }

    /** The error is beyond the U of a sound run, and within the widened one. */
    private static void assertWidened(Assessment run, String term, String warning) {
        assertThat(run.outcome()).as("%s", run).isEqualTo(Outcome.INSIDE);
        assertThat(Math.abs(run.errorShare())).isGreaterThan(0.0025);
        assertThat(result(run).budget().get(0).source()).isEqualTo(term);
        assertThat(result(run).warnings()).singleElement().asString().contains(warning);
    }

    private static Result result(Assessment run) {
        return run.trial().result().orElseThrow();
    }

    private static FaultEvent event(FaultKind kind, double atS, double size) {
        return new FaultEvent(kind, atS, Double.POSITIVE_INFINITY, size, "");
    }

    private static Assessment run(String key, int repeats, FaultEvent fault) {
        var setup = new Setup(
                Rig.PISTON,
                Rigs.PISTON + key + "\n[simulator]\nstart_pressure = '" + PRESSURE_PA + " Pa'\n",
                Request.Text.of("piston", Request.MEASURE, "gas", "N2", "duration", "60 s", "repeats", repeats),
                MOL_PER_S,
                PRESSURE_PA * EMPTYING_PER_S,
                140,
                List.of(),
                false);
        return Assessment.of(Trial.of(new Scenario(1, setup, List.of(fault))));
    }
}
