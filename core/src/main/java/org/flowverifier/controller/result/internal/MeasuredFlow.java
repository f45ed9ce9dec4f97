package org.flowverifier.controller.result.internal;

import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.MonteCarlo;
import org.flowverifier.metrology.units.Constants;
import org.jspecify.annotations.Nullable;

/** The flow and its uncertainty, if the readings show a flow. */
public record MeasuredFlow(
        Result.@Nullable Flow flow,
        @Nullable Double relativeExpandedUncertainty,
        @Nullable Double coverageFactor,
        List<Result.Term> budget,
        Result.@Nullable Drawn monteCarlo) {
    public static final MeasuredFlow NONE = new MeasuredFlow(null, null, null, List.of(), null);

    /** With a Monte Carlo propagation of so many trials, if they are given. */
    public static MeasuredFlow of(Budget molPerS, Gas gas, Optional<Integer> monteCarloTrials) {
        return new MeasuredFlow(
                new Result.Flow(
                        molPerS.value(),
                        1e3 * molPerS.value() * gas.molarMassKgPerMol(),
                        molPerS.value() / Constants.MOL_PER_S_PER_SCCM),
                molPerS.relativeExpandedUncertainty(),
                molPerS.coverageFactor(),
                molPerS.terms().stream()
                        .map(term -> new Result.Term(
                                term.source(), term.standardUncertainty() / molPerS.value(), molPerS.share(term)))
                        .toList(),
                monteCarloTrials
                        .map(trials -> summary(MonteCarlo.of(molPerS, trials)))
                        .orElse(null));
    }

    private static Result.Drawn summary(MonteCarlo found) {
        return new Result.Drawn(
                found.trials(),
                found.mean(),
                found.standardUncertainty() / found.mean(),
                found.low(),
                found.high(),
                found.confirmsBudget());
    }
}
