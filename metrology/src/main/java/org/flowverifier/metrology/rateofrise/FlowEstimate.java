package org.flowverifier.metrology.rateofrise;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.Budget;

/**
 * The flow estimated from one fill.
 *
 * @param figures the flow and related values; absent if the readings show no flow
 * @param problems the reasons why the flow is invalid; empty if it is valid
 */
public record FlowEstimate(Optional<Figures> figures, List<String> problems, List<String> warnings) {
    /**
     * The flow in mol/s with its budget, and the span that it came from.
     *
     * @param uncorrectedMolPerS the flow if the gas were at the wall's temperature
     * @param amountsMol the fitted amounts of gas, as a function of time
     */
    public record Figures(
            Budget flow,
            Trace span,
            Heating heating,
            double uncorrectedMolPerS,
            double leakMolPerS,
            Columns amountsMol) {
        public double wallK() {
            return heating.state().temperatureK();
        }

        public double temperatureRiseK() {
            return heating.steadyTemperatureK() - wallK();
        }
    }

    public static FlowEstimate none(String problem) {
        return new FlowEstimate(Optional.empty(), List.of(problem), List.of());
    }

    public FlowEstimate withWarning(String warning) {
        return new FlowEstimate(
                figures,
                problems,
                Stream.concat(warnings.stream(), Stream.of(warning)).toList());
    }

    /** Replaces the flow and its budget with ones that were found by another method. */
    public FlowEstimate withFlow(Budget flow) {
        return new FlowEstimate(
                figures.map(old -> new Figures(
                        flow, old.span, old.heating, old.uncorrectedMolPerS, old.leakMolPerS, old.amountsMol)),
                problems.isEmpty() && !flow.isUseful() ? List.of(flow.tooWide()) : problems,
                warnings);
    }
}
