package org.flowverifier.metrology.gas;

/**
 * A term of the residual Helmholtz energy that is the product of a temperature factor and a density factor: n tau^t
 * exp(h(tau)) times delta^d exp(f(delta)).
 */
sealed interface ResidualTerm {
    /** Stores the term's temperature factor in the isotherm, at this index. */
    void ofTemperature(double tau, double logTau, Isotherm isotherm, int index);

    /** Adds the term to the sums, using the temperature factor that is stored in the isotherm. */
    void addTo(Derivatives sums, Isotherm isotherm, int index, Delta delta);

    /**
     * Each term's temperature factor F, with tau F'/F and tau^2 F''/F. They are kept in arrays, because an object for
     * each term would take a quarter of the computing time.
     */
    final class Isotherm {
        final double[] values;
        final double[] firsts;
        final double[] seconds;

        Isotherm(int terms) {
            values = new double[terms];
            firsts = new double[terms];
            seconds = new double[terms];
        }

        /** For F = tau^power exp(h), given tau h' and tau^2 h''. */
        private void put(int index, double value, double power, double slope, double curvature) {
            double first = power + slope;
            values[index] = value;
            firsts[index] = first;
            seconds[index] = first * first - power + curvature;
        }
    }

    /** The reduced density, with a cache of the powers and the exponential that many terms share. */
    final class Delta {

        private final double[] powers;
        private double exponent;
        private double exponential = 1;

        Delta(double value, int highestPower) {
            powers = new double[highestPower + 1];
            powers[0] = 1;
            double power = 1;
            for (int i = 1; i < powers.length; i++) {
                power *= value;
                powers[i] = power;
            }
        }

        /** Caching the last value is enough, because terms with the same exponent are adjacent. */
        private double exp(double next) {
            if (next != exponent) {
                exponent = next;
                exponential = Math.exp(next);
            }
            return exponential;
        }
    }

    /** f = -g delta^l; h = -tau^m, or 0 where m is 0. */
    record Power(double n, int d, double t, double g, int l, double m) implements ResidualTerm {
        @Override
        public void ofTemperature(double tau, double logTau, Isotherm isotherm, int index) {
            double h = m == 0 ? 0 : -Math.exp(m * logTau);
            isotherm.put(index, n * Math.exp(t * logTau + h), t, m * h, m * (m - 1) * h);
        }

        @Override
        public void addTo(Derivatives sums, Isotherm isotherm, int index, Delta delta) {
            double f = -g * delta.powers[l];
            sums.add(isotherm, index, delta.powers[d] * delta.exp(f), d, l * f, l * (l - 1) * f);
        }
    }

    /** f = -eta (delta - epsilon)^2; with y = beta (tau - gamma)^2, h = -y where b is 0, else 1 / (y + b). */
    record Bell(double n, int d, double t, double eta, double epsilon, double beta, double gamma, double b)
            implements ResidualTerm {
        @Override
        public void ofTemperature(double tau, double logTau, Isotherm isotherm, int index) {
            double y = beta * (tau - gamma) * (tau - gamma);
            double h = b == 0 ? -y : 1 / (y + b);
            double slope = -2 * beta * (tau - gamma) * (b == 0 ? 1 : h * h);
            double curvature = b == 0 ? -2 * beta : 2 * beta * h * h * (4 * y * h - 1);
            isotherm.put(index, n * Math.exp(t * logTau + h), t, tau * slope, tau * tau * curvature);
        }

        @Override
        public void addTo(Derivatives sums, Isotherm isotherm, int index, Delta delta) {
            // Far from the critical point, the bell-shaped term is smaller than the rounding error.
            if (Math.abs(isotherm.values[index]) < 1e-40) {
                return;
            }
            double x = delta.powers[1] - epsilon;
            sums.add(
                    isotherm,
                    index,
                    delta.powers[d] * delta.exp(-eta * x * x),
                    d,
                    -2 * eta * x * delta.powers[1],
                    -2 * eta * delta.powers[2]);
        }
    }
}
