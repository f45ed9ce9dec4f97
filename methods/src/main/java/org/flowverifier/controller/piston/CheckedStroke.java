package org.flowverifier.controller.piston;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flowverifier.metrology.piston.PistonEstimator;
import org.flowverifier.metrology.piston.Stroke;
import org.flowverifier.metrology.piston.internal.Discrepancy;
import org.flowverifier.metrology.piston.internal.PistonTerms;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * One stroke with the outcome of its checks.
 *
 * @param stroke absent if the readings show no flow
 * @param problems the reasons to reject it
 * @param discrepancies they widen its budget
 * @param blankMolPerS present if blanks were measured before and after it
 */
record CheckedStroke(
        Optional<Stroke> stroke,
        List<String> problems,
        List<Discrepancy> discrepancies,
        Optional<Estimate> blankMolPerS) {

    CheckedStroke rejected(List<String> more) {
        return new CheckedStroke(
                stroke, Stream.concat(problems.stream(), more.stream()).toList(), discrepancies, blankMolPerS);
    }

    List<String> messages() {
        return discrepancies.stream().map(Discrepancy::message).toList();
    }

    /** The loss less the blank, with the uncertainty of those two alone. */
    Estimate netLossMolPerS() {
        Estimate loss = stroke.orElseThrow().lossMolPerS();
        Estimate blank = blankMolPerS.orElse(Estimate.of(0, 0));
        return Estimate.of(
                loss.value() - blank.value(), Math.hypot(loss.standardUncertainty(), blank.standardUncertainty()));
    }

    /** The mean flow of strokes that all show one. A blank's or a discrepancy's error may be the same in each, so it does not average down. */
    static Budget flow(PistonEstimator estimator, List<CheckedStroke> all) {
        Budget gross = estimator.flow(
                all.stream().map(checked -> checked.stroke.orElseThrow()).toList());
        List<Estimate> blanks =
                all.stream().flatMap(checked -> checked.blankMolPerS.stream()).toList();
        Map<String, Estimate> corrections = new TreeMap<>();
        if (!blanks.isEmpty()) {
            corrections.put(
                    PistonTerms.BLANK,
                    new Estimate(
                            blanks.stream().mapToDouble(Estimate::value).sum() / all.size(),
                            blanks.stream()
                                            .mapToDouble(Estimate::standardUncertainty)
                                            .sum()
                                    / all.size(),
                            blanks.stream()
                                    .mapToDouble(Estimate::degreesOfFreedom)
                                    .min()
                                    .orElseThrow()));
        }
        Map<String, Double> widenings = new TreeMap<>();
        for (CheckedStroke checked : all) {
            // Two checks that add the same term have seen the same fault.
            checked.discrepancies.stream()
                    .collect(Collectors.toMap(Discrepancy::term, Discrepancy::standardUncertaintyMolPerS, Math::max))
                    .forEach((term, molPerS) -> widenings.merge(term, molPerS / all.size(), Double::sum));
        }
        widenings.forEach((term, molPerS) -> corrections.put(term, Estimate.of(0, molPerS)));
        Map<String, Estimate> inputs = new HashMap<>(gross.inputs());
        inputs.putAll(corrections);
        return Budget.propagate(
                        inputs,
                        x -> gross.model().evaluate(x)
                                - corrections.keySet().stream().mapToDouble(x).sum())
                .withoutExactTerms();
    }
}
