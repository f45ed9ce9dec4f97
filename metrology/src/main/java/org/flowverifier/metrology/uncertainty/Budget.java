package org.flowverifier.metrology.uncertainty;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.TDistribution;
import org.flowverifier.metrology.Words;

/**
 * An uncertainty budget: the result of a measurement model, and each input's contribution to its uncertainty. The
 * inputs are uncorrelated.
 */
public record Budget(double value, List<Term> terms, Map<String, Estimate> inputs, Model model) {
    /**
     * The normal distribution's cumulative probability at two standard deviations, which gives 95.45 % two-sided
     * coverage.
     */
    static final double TWO_SIGMA = 0.9772498680518208;

    /** One input's contribution, in the result's unit. */
    public record Term(String source, double standardUncertainty, double degreesOfFreedom) {}

    /** A measurement equation, which asks for each input's value by name. */
    public interface Model {
        double evaluate(ToDoubleFunction<String> input);
    }

    /** Propagates to first order, moving each input by its uncertainty in turn (GUM 5.1.4). */
    public static Budget propagate(Map<String, Estimate> inputs, Model model) {
        ToDoubleFunction<String> best =
                name -> Objects.requireNonNull(inputs.get(name), name).value();
        List<Term> terms = new ArrayList<>();
        inputs.forEach((source, input) -> {
            double u = input.standardUncertainty();
            double above = model.evaluate(name -> best.applyAsDouble(name) + (name.equals(source) ? u : 0));
            double below = model.evaluate(name -> best.applyAsDouble(name) - (name.equals(source) ? u : 0));
            terms.add(new Term(source, Math.abs(above - below) / 2, input.degreesOfFreedom()));
        });
        terms.sort(
                Comparator.comparingDouble(Term::standardUncertainty).reversed().thenComparing(Term::source));
        return new Budget(model.evaluate(best), List.copyOf(terms), Map.copyOf(inputs), model);
    }

    /** The budget of a value that is multiplied by one factor of nominal value 1 for each term. */
    public static Budget ofFactors(double value, List<Term> terms) {
        Map<String, Estimate> factors = new TreeMap<>();
        terms.forEach(term -> factors.put(
                term.source, new Estimate(1, term.standardUncertainty / Math.abs(value), term.degreesOfFreedom)));
        return propagate(
                        factors,
                        input -> factors.keySet().stream().mapToDouble(input).reduce(value, (a, b) -> a * b))
                .withoutExactTerms();
    }

    public double standardUncertainty() {
        return Math.sqrt(terms.stream()
                .mapToDouble(term -> Math.pow(term.standardUncertainty, 2))
                .sum());
    }

    /** The same result with some terms left out. */
    public Budget without(String... sources) {
        return keeping(term -> !List.of(sources).contains(term.source));
    }

    /** The same result with one more term, whose uncertainty is in the result's unit. */
    public Budget plus(String source, double standardUncertainty) {
        Map<String, Estimate> more = new HashMap<>(inputs);
        more.put(source, Estimate.of(0, standardUncertainty));
        return propagate(more, input -> model.evaluate(input) + input.applyAsDouble(source))
                .withoutExactTerms();
    }

    public Budget only(String... sources) {
        return keeping(term -> List.of(sources).contains(term.source));
    }

    public Budget withoutExactTerms() {
        return keeping(term -> term.standardUncertainty > 0);
    }

    /** A term's share of the variance. */
    public double share(Term term) {
        return term.standardUncertainty == 0 ? 0 : Math.pow(term.standardUncertainty / standardUncertainty(), 2);
    }

    /** By the Welch-Satterthwaite formula (GUM G.4.1). */
    public double effectiveDegreesOfFreedom() {
        return 1
                / terms.stream()
                        .mapToDouble(term -> Math.pow(share(term), 2) / term.degreesOfFreedom)
                        .sum();
    }

    /** For 95.45 % coverage: 2 with many degrees of freedom, and more with few. */
    public double coverageFactor() {
        double degrees = effectiveDegreesOfFreedom();
        return !(degrees <= 1e5) ? 2 : new TDistribution(null, degrees).inverseCumulativeProbability(TWO_SIGMA);
    }

    /** Whether the expanded uncertainty is under 2 %. */
    public boolean isUseful() {
        return relativeExpandedUncertainty() < 0.02;
    }

    /** The message that explains why a result is rejected when its uncertainty is too large to be useful. */
    public String tooWide() {
        return Words.format(
                "The expanded uncertainty is %s %%, too wide for a result. Its largest term is: %s.",
                Words.digits(100 * relativeExpandedUncertainty(), 2),
                terms.get(0).source());
    }

    public double relativeExpandedUncertainty() {
        return coverageFactor() * standardUncertainty() / Math.abs(value);
    }

    private Budget keeping(Predicate<Term> wanted) {
        Map<String, Estimate> kept = new HashMap<>(inputs);
        terms.stream()
                .filter(wanted.negate())
                .forEach(term -> kept.computeIfPresent(term.source, (source, input) -> Estimate.of(input.value(), 0)));
        return new Budget(value, terms.stream().filter(wanted).toList(), Map.copyOf(kept), model);
    }
}
