package org.flowverifier.metrology.rateofrise.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.uncertainty.Budget;

/**
 * The weighted mean of several fills. Their random terms average down, and all other terms are treated as fully
 * correlated. Any scatter in excess of the random terms is added as a further term.
 *
 * @param objection the reason why the fills do not show one steady flow, if they do not
 */
public record RepeatedFills(Budget flow, Optional<String> objection) {
    private static final double DIFFERENT_SIGMAS = 5;

    public static RepeatedFills of(List<Budget> fills) {
        if (fills.size() == 1) {
            return new RepeatedFills(fills.get(0), Optional.empty());
        }
        double[] ownMolPerS = fills.stream()
                .mapToDouble(fill -> Math.max(
                        1e-9 * fill.value(), fill.only(Terms.ofTheRun()).standardUncertainty()))
                .toArray();
        double[] weights = MathArrays.normalizeArray(
                Arrays.stream(ownMolPerS).map(own -> 1 / (own * own)).toArray(), 1);
        double[] flows = fills.stream().mapToDouble(Budget::value).toArray();
        double mean = MathArrays.linearCombination(weights, flows);
        Set<String> random = Set.of(Terms.random());
        Map<String, Budget.Term> terms = new TreeMap<>();
        for (int i = 0; i < flows.length; i++) {
            for (Budget.Term term : fills.get(i).terms()) {
                terms.merge(
                        term.source(),
                        new Budget.Term(
                                term.source(), weights[i] * term.standardUncertainty(), term.degreesOfFreedom()),
                        (one, other) -> new Budget.Term(
                                one.source(),
                                random.contains(one.source())
                                        ? Math.hypot(one.standardUncertainty(), other.standardUncertainty())
                                        : one.standardUncertainty() + other.standardUncertainty(),
                                Math.min(one.degreesOfFreedom(), other.degreesOfFreedom())));
            }
        }
        double[] sigmas = IntStream.range(0, flows.length)
                .mapToDouble(i -> Math.abs(flows[i] - mean) / ownMolPerS[i])
                .toArray();
        double excess = Math.max(0, StatUtils.sumSq(sigmas) / (flows.length - 1) - 1);
        double ofMean = ownMolPerS[0] * Math.sqrt(weights[0]);
        terms.put(
                Terms.FILL_SCATTER,
                new Budget.Term(Terms.FILL_SCATTER, ofMean * Math.sqrt(excess), Double.POSITIVE_INFINITY));
        Budget flow = Budget.ofFactors(mean, List.copyOf(terms.values()));
        double spread = (StatUtils.max(flows) - StatUtils.min(flows)) / mean;
        return new RepeatedFills(
                flow,
                StatUtils.max(sigmas) > DIFFERENT_SIGMAS && spread > 2 * Target.floor(flow)
                        ? Optional.of(Words.format(
                                "The flow is not steady: its %d fills differ by up to %.2f %%. Check that the MFC has settled, and its supply pressure.",
                                flows.length, 100 * spread))
                        : Optional.empty());
    }
}
