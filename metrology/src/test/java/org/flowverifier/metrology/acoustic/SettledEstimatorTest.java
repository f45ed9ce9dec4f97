package org.flowverifier.metrology.acoustic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Optional;
import org.flowverifier.metrology.acoustic.internal.OutflowReport;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.uncertainty.Budget;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The flow from the amounts at rest, and from several modes during the flow, against the model tank's known flow. */
class SettledEstimatorTest {
    private final ModelTank tank = new ModelTank();

    @Test
    void gradientsThatHaveCollapsedLeaveNoError() {
        OutflowReport report = settled();
        assertThat(report.outflow().problems()).isEmpty();
        assertThat(report.outflow().warnings()).isEmpty();
        assertThat(error(report)).isCloseTo(0, within(1e-4));
        assertThat(flow(report).relativeExpandedUncertainty()).isBetween(8e-4, 9e-4);
        assertThat(flow(report).terms()).extracting(Budget.Term::source).doesNotContain("temperature gradients");
        // The valve shuts 80 ms later than it opens.
        Outflow.Figures figures = report.outflow().figures().orElseThrow();
        assertThat(figures.toS() - figures.fromS()).isCloseTo(50.08, within(0.005));
    }

    @ParameterizedTest
    @CsvSource({"0.03, 0.005, -0.006", "0.02, 0.02, 0.02"})
    void aRestThatIsTooShortWidensTheBudgetEvenIfTheModesAgree(double two, double four, double six) {
        tank.misreadShares = new double[] {two, four, six};
        tank.collapseS = 40;
        tank.restS = 25;
        OutflowReport report = settled();
        assertThat(Math.abs(error(report))).isBetween(1e-3, flow(report).relativeExpandedUncertainty());
        assertThat(tank.estimator().plan(Optional.empty()).hasRestedAfter(tank.run()))
                .isFalse();
    }

    @Test
    void theWaitEndsWhenTheTargetIsMet() {
        tank.restS = 70;
        SettledRun run = tank.run();
        assertThat(tank.estimator().plan(Optional.of(0.003)).hasRestedAfter(run))
                .isTrue();
        assertThat(tank.estimator().plan(Optional.empty()).hasRestedAfter(run)).isFalse();
        assertThat(tank.estimator()
                        .plan(Optional.of(2e-4))
                        .shortfall(flow(tank.estimator().settled(run, true))))
                .hasValueSatisfying(text -> assertThat(text).contains("0.02 %", "0.08", "at best"));
    }

    /** Only 6 % of the gas leaves, so an error that was independent at the two ends would count 23 times over. */
    @Test
    void aWavenumbersErrorIsCommonToBothEnds() {
        tank.wavenumberErrors = new double[] {1e-4, -2e-4, 5e-4};
        OutflowReport report = settled();
        assertThat(error(report)).isCloseTo(-2e-4, within(1e-4));
        assertThat(term(report, "wavenumber")).isCloseTo(2 * 4e-4 / 4.176, withinPercentage(0.1));
        assertThat(term(report, "mode disagreement")).isLessThan(5e-5);
    }

    @Test
    void aWavenumberThatTheOtherModesContradictIsNotTrusted() {
        tank.wavenumberErrors = new double[] {2e-3, 0, 0};
        OutflowReport report = settled();
        assertThat(report.outflow().warnings()).hasSize(2).allMatch(text -> text.contains("calibrate acoustic"));
        assertThat(Math.abs(error(report))).isBetween(3e-3, flow(report).relativeExpandedUncertainty());
    }

    @ParameterizedTest
    @CsvSource({"1.5, 0.1, 0", "0.1, 0.8, 0", "0.3, 0.3, 0.2"})
    void aSlowRegulatorOrGaugeIsAllowedFor(double startLagS, double stopLagS, double gaugeLagS) {
        tank.startLagS = startLagS;
        tank.stopLagS = stopLagS;
        tank.gaugeLagS = gaugeLagS;
        OutflowReport report = settled();
        assertThat(Math.abs(error(report))).isLessThan(flow(report).relativeExpandedUncertainty());
        assertThat(flow(report).relativeExpandedUncertainty()).isLessThan(3e-3);
    }

    /** The leak runs for the 180 s between the two windows, and the flow for 50 s. */
    @Test
    void anUnknownLeakIsInTheBudgetAndALargeOneIsRefused() {
        tank.leakMolPerS = 1e-3 * ModelTank.FLOW_MOL_PER_S;
        OutflowReport report = settled();
        assertThat(report.outflow().problems()).isEmpty();
        assertThat(term(report, "leak")).isCloseTo(error(report), withinPercentage(15));
        assertThat(tank.estimator().plan(Optional.empty()).hasRestedAfter(tank.run()))
                .isTrue();
        tank.leakMolPerS = 0.03 * ModelTank.FLOW_MOL_PER_S;
        assertThat(settled().outflow().problems()).anyMatch(text -> text.contains("leaks"));
    }

    @Test
    void aLostModeIsLeftOutAndOneModeKeepsTheConfiguredTerm() {
        tank.held = (index, timeS) -> index != 2 || timeS < 100;
        OutflowReport two = settled();
        assertThat(two.modes()).extracting(OutflowReport.ModeFlow::index).containsExactly(4, 6);
        assertThat(two.outflow().warnings()).singleElement().asString().startsWith("Mode 2 was not held");
        assertThat(error(two)).isCloseTo(0, within(1e-4));

        tank.held = (index, timeS) -> index == 6 && (timeS < ModelTank.OPENED_S || timeS > 90);
        OutflowReport one = settled();
        assertThat(one.outflow().problems()).isEmpty();
        assertThat(term(one, "temperature gradients")).isCloseTo(0.0023, withinPercentage(0.1));
        assertThat(error(one)).isCloseTo(0, within(1e-4));
    }

    /** By the end the gas has stopped warming, so the wrong amount no longer drifts. */
    @ParameterizedTest
    @CsvSource({"105, false", "680, true"})
    void aGaugeThatFreezesInTheLastRestIsNoticed(double freezesS, boolean valid) {
        tank.gaugeFreezesS = freezesS;
        tank.restS = 1200;
        OutflowReport report = tank.estimator().settled(tank.run(), false);
        assertThat(valid ? report.outflow().warnings() : report.outflow().problems())
                .anyMatch(text -> text.contains("frozen"));
        assertThat(report.outflow().problems().isEmpty()).isEqualTo(valid);
        assertThat(error(report)).isBetween(1e-3, flow(report).relativeExpandedUncertainty());
    }

    @Test
    void gasThatLeavesSuddenlyInTheLastRestIsInTheBudget() {
        tank.blipMol = 0.003 * 50 * ModelTank.FLOW_MOL_PER_S;
        OutflowReport report = settled();
        assertThat(report.outflow().warnings()).singleElement().asString().contains("sudden step");
        assertThat(error(report)).isBetween(2.5e-3, flow(report).relativeExpandedUncertainty());
    }

    @Test
    void aCoarseGaugeIsNotTakenForAFault() {
        tank.gaugeStepPa = 100;
        tank.restS = 400;
        OutflowReport report = settled();
        assertThat(report.outflow().problems()).isEmpty();
        assertThat(report.outflow().warnings()).isEmpty();
        assertThat(Math.abs(error(report))).isLessThan(flow(report).relativeExpandedUncertainty());
    }

    @Test
    void aSoftStartInALogWithoutValveStatesIsAllowedFor() {
        tank.flowShape = timeS -> Math.min(1, timeS / 6);
        SettledRun whole = tank.wholeLog();
        OutflowReport report =
                tank.estimator().settled(tank.estimator().findSettled(whole).orElseThrow(), false);
        assertThat(Math.abs(error(report))).isLessThan(flow(report).relativeExpandedUncertainty());
    }

    @Test
    void aRegulatorThatSagsIsRefused() {
        tank.flowShape = timeS -> timeS > 20 && timeS < 30 ? 0.9 : 1;
        assertThat(settled().outflow().problems()).anyMatch(text -> text.contains("not steady"));
    }

    /** A broad plume, a narrow one, and end layers that shift all modes alike. */
    @ParameterizedTest
    @CsvSource({"0.09, 0.015, -0.018", "0.03, 0.025, 0.017", "-0.01, -0.0098, -0.0094"})
    void duringTheFlowTheBudgetCoversTheGradients(double two, double four, double six) {
        tank.misreadShares = new double[] {two, four, six};
        tank.restS = 18;
        OutflowReport report = tank.estimator().whileFlowing(tank.run().modes(), true);
        assertThat(report.outflow().problems()).isEmpty();
        assertThat(Math.abs(error(report))).isBetween(5e-4, flow(report).relativeExpandedUncertainty());
    }

    @Test
    void duringTheFlowModesThatAgreeNarrowTheBudgetOnlyIfTheRecoveryWasRecorded() {
        tank.misreadShares = new double[] {0, 0, 0};
        tank.restS = 18;
        assertThat(term(tank.estimator().whileFlowing(tank.run().modes(), true), "temperature gradients"))
                .isLessThan(1e-4);
        tank.restS = 0;
        assertThat(term(tank.estimator().whileFlowing(tank.run().modes(), true), "temperature gradients"))
                .isCloseTo(0.0023, withinPercentage(1));
    }

    private OutflowReport settled() {
        return tank.estimator().settled(tank.run(), true);
    }

    private static Budget flow(OutflowReport report) {
        assertThat(report.outflow().figures())
                .as("%s", report.outflow().problems())
                .isPresent();
        return report.outflow().figures().orElseThrow().flow();
    }

    private static double error(OutflowReport report) {
        return flow(report).value() / ModelTank.FLOW_MOL_PER_S - 1;
    }

    private static double term(OutflowReport report, String source) {
        return flow(report).only(source).standardUncertainty() / flow(report).value();
    }
}
