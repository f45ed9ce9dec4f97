package org.flowverifier.controller.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.campaign.Assessment.Outcome;
import org.flowverifier.controller.result.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("long")
class CampaignTest {
    /** For the tests that need an exact moment, or an exact flow. */
    private static final String IDEAL = "[simulator]\nideal = true\n";

    /** The fault is named so that a change in what a seed draws cannot leave these testing something else. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "316  | leak                  | INVALID | The leak changed",
                "231  | partition             | LATCHED | partition",
                "941  | runaway-flow          | INVALID | last short fill",
                "26   | drifting-thermometer  | INSIDE  | temperature drift",
                "123  | drifting-differential | INSIDE  | zero drift",
                "125  | frozen-gauge          | INVALID | frozen",
                "3246 | valve-stuck-open variable | INVALID | stuck open",
                "4215 | dead-pump             | LATCHED | still rises",
                "1059 | spi-error             | LATCHED | SPI",
                "615  | frozen-gauge          | LATCHED | gauge"
            })
    void aSeedThatOnceFailedEndsHonestly(long seed, String fault, Outcome outcome, String reason) {
        Assessment assessment = Assessment.of(Trial.of(Scenario.of(seed)));
        assertThat(assessment.trial().struck().toString()).contains(fault);
        assertThat(assessment.failures()).isEmpty();
        assertThat(assessment.outcome()).isEqualTo(outcome);
        Result result = assessment.trial().result().orElseThrow();
        assertThat(
                        result.valid()
                                ? result.budget().get(0).source()
                                : result.problems().toString())
                .contains(reason);
    }

    /** Seed 7099's rig. The fault does harm only in the last readings of the fill, and the next fill then finds it. */
    @Test
    void anInletThatSticksAMomentEarlyIsFoundByAChambersLastFill() {
        Setup setup = Scenario.of(7099).setup();
        double shutS = Trial.toS(
                Trial.of(new Scenario(7099, setup, List.of())).result().orElseThrow());
        Assessment assessment = Assessment.of(Trial.of(new Scenario(
                7099,
                setup,
                List.of(new FaultEvent(
                        FaultKind.VALVE_STUCK_SHUT, shutS - 0.015, Double.POSITIVE_INFINITY, 0, "inlet")))));
        assertThat(assessment.failures()).isEmpty();
        assertThat(assessment.trial().result().orElseThrow().problems().toString())
                .contains("inlet");
    }

    /** Without a nominal, nothing says how soon the vessel will be full. */
    @Test
    void aGaugeThatFreezesBeforeTheProbeCannotHideAnOverPressure() {
        var setup = new Setup(
                Rig.TUBE,
                Rigs.BARE_TUBE.replace("120", "20") + IDEAL,
                Rigs.request("N2", null),
                4e-4,
                2640,
                20,
                List.of(),
                false);
        Assessment assessment = Assessment.of(Trial.of(new Scenario(
                1, setup, List.of(new FaultEvent(FaultKind.FROZEN_GAUGE, 3.5, Double.POSITIVE_INFINITY, 0, "")))));
        assertThat(assessment.failures()).isEmpty();
        // It is not the first pumping that fails, whose target is 200 Pa.
        assertThat(assessment.trial().latched().orElseThrow().message())
                .contains("gauge")
                .doesNotContain("come to 200");
    }

    /** These are the faults in which threads race. */
    @ParameterizedTest
    @EnumSource(names = {"FULL_RING", "THROWING_CONSUMER"})
    void aSeedReplaysExactly(FaultKind kind) {
        Supplier<String> run = () -> Assessment.of(Trial.of(onTube(
                        new FaultEvent(kind, 8, kind == FaultKind.FULL_RING ? 4 : Double.POSITIVE_INFINITY, 0, ""))))
                .toString();
        assertThat(run.get()).isEqualTo(run.get()).contains(kind == FaultKind.FULL_RING ? "mol/s" : "injected bug");
    }

    @Test
    void aFlowThatIsWrongByTwiceItsUncertaintyIsCaught() {
        assertThat(Assessment.of(Trial.of(onTube())).outcome()).isEqualTo(Outcome.INSIDE);
        Trial trial = Trial.of(onTube(), Optional.of(Rigs.config(Rigs.BARE_TUBE.replace("375.55", "375.85"))));
        assertThat(Assessment.of(trial).failures()).singleElement().asString().startsWith("wrong");
    }

    @Test
    void aBoxThatRefusesASoundRunIsCaught() {
        Trial trial = Trial.of(onTube(), Optional.of(Rigs.config(Rigs.BARE_TUBE.replace("375.55(4)", "376(9)"))));
        assertThat(Assessment.of(trial).failures()).singleElement().asString().startsWith("false alarm");
    }

    @Test
    void aFillPastTheLimitIsCaught() {
        var setup = new Setup(
                Rig.TUBE,
                Rigs.BARE_TUBE.replace("120", "3") + "[pressure_gauge]\nfull_scale = '132 kPa'",
                Rigs.request("N2", "100 sccm"),
                7.4e-5,
                490,
                20,
                List.of(),
                false);
        Trial trial = Trial.of(
                new Scenario(1, setup, List.of()),
                Optional.of(Rigs.config(Rigs.BARE_TUBE, "base_pressure = '200 Pa'")));
        assertThat(Assessment.of(trial).failures()).anyMatch(failure -> failure.startsWith("limit"));
    }

    private static Scenario onTube(FaultEvent... events) {
        return new Scenario(
                1,
                new Setup(
                        Rig.TUBE,
                        Rigs.BARE_TUBE + IDEAL,
                        Rigs.request("N2", "100 sccm"),
                        7.4e-5,
                        490,
                        20,
                        List.of(),
                        false),
                List.of(events));
    }
}
