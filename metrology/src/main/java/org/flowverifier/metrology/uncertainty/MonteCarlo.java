package org.flowverifier.metrology.uncertainty;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Monte Carlo propagation of a budget's model (JCGM 101). Each input is drawn from a normal distribution, or from
 * Student's t if it has few degrees of freedom. The coverage interval is the probabilistically symmetric one for 95.45
 * %.
 *
 * @param confirmsBudget whether the ends of the linear budget's interval agree with these, to the first digit of the
 *     uncertainty (JCGM 101, 8.2)
 */
public record MonteCarlo(
        int trials, double mean, double standardUncertainty, double low, double high, boolean confirmsBudget) {
    /** The random generator has a fixed seed, so the same budget always gives the same figures. */
    public static MonteCarlo of(Budget budget, int trials) {
        var random = new Well19937c(1);
        Map<String, Estimate> inputs = new TreeMap<>(budget.inputs());
        Map<String, Double> drawn = new HashMap<>();
        double[] values = new double[trials];
        for (int trial = 0; trial < trials; trial++) {
            inputs.forEach((name, input) -> drawn.put(
                    name, input.value() + input.standardUncertainty() * draw(random, input.degreesOfFreedom())));
            values[trial] = budget.model().evaluate(name -> Objects.requireNonNull(drawn.get(name)));
        }
        Arrays.sort(values);
        double low = values[(int) ((1 - Budget.TWO_SIGMA) * trials)];
        double high = values[(int) (Budget.TWO_SIGMA * trials)];
        double expanded = budget.coverageFactor() * budget.standardUncertainty();
        double tolerance = Math.pow(10, Math.floor(Math.log10(budget.standardUncertainty()))) / 2;
        return new MonteCarlo(
                trials,
                StatUtils.mean(values),
                Math.sqrt(StatUtils.variance(values)),
                low,
                high,
                Math.abs(budget.value() - expanded - low) <= tolerance
                        && Math.abs(budget.value() + expanded - high) <= tolerance);
    }

    /**
     * Draws Student's t as a normal variate divided by the root of a scaled chi-squared one, which is much faster than
     * the library's method.
     */
    private static double draw(Well19937c random, double degrees) {
        double normal = random.nextGaussian();
        return degrees > 1e3
                ? normal
                : normal / Math.sqrt(new GammaDistribution(random, degrees / 2, 2 / degrees).sample());
    }
}
