package org.flowverifier.metrology.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.ParametricUnivariateFunction;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.flowverifier.metrology.ReferenceData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Certified values are those of the NIST Statistical Reference Datasets. */
class FitTest {
    private static final String NIST = "outside/nist-strd/";

    /** The thermometer of JCGM 100:2008, H.3. */
    @Test
    void reproducesGumH3() {
        LineFit line = LineFit.ordinary(
                new double[] {21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511},
                new double[] {-.171, -.169, -.166, -.159, -.164, -.165, -.156, -.157, -.159, -.161, -.160});
        assertMatches(line.at(20), -0.171204, 0.002878, 0.02);
        assertMatches(line.slope(), 0.0021827, 0.0006679, 0.02);
        assertMatches(line.at(30), -0.149377, 0.004139, 0.02);
        assertThat(line.slope().degreesOfFreedom()).isEqualTo(9);
    }

    /** NIST's BoxBOD set, from Box, Hunter and Hunter, Statistics for Experimenters (1978). */
    @Test
    void reproducesBoxBod() {
        List<Estimate> fit = CurveFit.fit(
                new Curve("BoxBOD"),
                new double[] {1, 2, 3, 5, 7, 10},
                new double[] {109, 149, 149, 191, 213, 224},
                100,
                0.75);
        assertMatches(fit.get(0), 2.1380940889e2, 1.2354515176e1, 1e-4);
        assertMatches(fit.get(1), 5.4723748542e-1, 1.0455993237e-1, 1e-4);
        assertThat(fit.get(0).degreesOfFreedom()).isEqualTo(4);
    }

    /**
     * The scales are those of NIST's Pontius set, which make the normal equations ill-conditioned. At five even points the
     * residuals (1, -4, 6, -4, 1) are orthogonal to every parabola, so the fit must return the true coefficients. Their variance is
     * 70 / 2, and the squares of the orthogonal parabola (2, -1, -2, -1, 2) sum to 14, which gives the last coefficient's uncertainty.
     */
    @Test
    void keepsItsDigitsOnABadlyScaledParabola() {
        double[] x = {6e5, 12e5, 18e5, 24e5, 30e5};
        double[] y = {1, -4, 6, -4, 1};
        Arrays.setAll(y, i -> 7e-4 + 7e-7 * x[i] - 3e-15 * x[i] * x[i] + 1e-4 * y[i]);
        List<Estimate> fit = CurveFit.fit(new PolynomialFunction.Parametric(), x, y, 0, 0, 0);
        assertThat(fit.get(0).value()).isCloseTo(7e-4, withinPercentage(1e-7));
        assertThat(fit.get(1).value()).isCloseTo(7e-7, withinPercentage(1e-7));
        assertMatches(fit.get(2), -3e-15, 1e-4 * Math.sqrt(35.0 / 14) / (6e5 * 6e5), 1e-7);
    }

    /** The same residuals are orthogonal to every line. They are a billionth of the rise, which a careless sum of squares would lose. */
    @Test
    void keepsItsDigitsOnANearlyPerfectLine() {
        LineFit line = LineFit.ordinary(
                new double[] {1, 2, 3, 4, 5}, new double[] {1e9 + 1, 2e9 - 4, 3e9 + 6, 4e9 - 4, 5e9 + 1});
        assertMatches(line.slope(), 1e9, Math.sqrt(70.0 / 3 / 10), 1e-8);
    }

    /** By hand, for n values: 1 - 3 / n for a straight line, and 1 / n - 1 for values that alternate. */
    @Test
    void computesTheLagOneAutocorrelation() {
        assertThat(Series.lagOneCorrelation(
                        IntStream.range(0, 50).mapToDouble(i -> 1e6 + i).toArray()))
                .isCloseTo(0.94, within(1e-11));
        assertThat(Series.lagOneCorrelation(
                        IntStream.range(0, 50).mapToDouble(i -> 1e6 + i % 2).toArray()))
                .isCloseTo(-0.98, within(1e-11));
    }

    @Test
    void reproducesNorris() throws IOException {
        LineFit line = LineFit.ordinary(
                ReferenceData.column(NIST + "Norris.csv", 1, 0), ReferenceData.column(NIST + "Norris.csv", 1, 1));
        assertMatches(line.at(0), -0.262323073774029, 0.232818234301152, 1e-8);
        assertMatches(line.slope(), 1.00211681802045, 4.29796848199937e-4, 1e-8);
    }

    @Test
    void reproducesPontius() throws IOException {
        List<Estimate> fit = CurveFit.fit(
                new PolynomialFunction.Parametric(),
                ReferenceData.column(NIST + "Pontius.csv", 1, 0),
                ReferenceData.column(NIST + "Pontius.csv", 1, 1),
                0,
                0,
                0);
        assertMatches(fit.get(0), 6.73565789473684e-4, 1.07938612033077e-4, 1e-7);
        assertMatches(fit.get(1), 7.32059160401003e-7, 1.57817399981659e-10, 1e-7);
        assertMatches(fit.get(2), -3.16081871345029e-15, 4.86652849992036e-17, 1e-7);
    }

    @ParameterizedTest
    @CsvSource({"Mavro.txt, 0.937989183438248", "Michelso.txt, 0.535199668621283"})
    void reproducesCertifiedAutocorrelations(String file, double certified) throws IOException {
        assertThat(Series.lagOneCorrelation(ReferenceData.column(NIST + file, 60, 0)))
                .isCloseTo(certified, within(1e-11));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Misra1a", "BoxBOD", "Eckerle4", "Lanczos3", "Rat42"})
    void reproducesCertifiedCurves(String name) throws IOException {
        String file = NIST + name + ".dat";
        List<double[]> parameters = ReferenceData.lines(file).stream()
                .filter(line -> line.matches("\\s*b\\d =.*"))
                .map(line -> Arrays.stream(line.split("=")[1].strip().split("\\s+"))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
        List<Estimate> fit = CurveFit.fit(
                new Curve(name),
                ReferenceData.column(file, 60, 1),
                ReferenceData.column(file, 60, 0),
                parameters.stream().mapToDouble(row -> row[1]).toArray());
        assertThat(fit).isNotEmpty();
        for (int i = 0; i < fit.size(); i++) {
            assertMatches(fit.get(i), parameters.get(i)[2], parameters.get(i)[3], 1e-4);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.9, 0.98})
    void theSlopesIntervalHoldsWhenNoiseIsCorrelated(double correlation) {
        var random = new Random(7);
        double[] x = IntStream.range(0, 1000).asDoubleStream().toArray();
        int held = 0;
        for (int trial = 0; trial < 400; trial++) {
            double[] y = new double[x.length];
            double noise = random.nextGaussian() / Math.sqrt(1 - correlation * correlation);
            for (int i = 0; i < y.length; i++) {
                noise = correlation * noise + random.nextGaussian();
                y[i] = 3 * x[i] + noise;
            }
            Estimate slope = LineFit.correlated(x, y).slope();
            double expanded = Budget.propagate(Map.of("slope", slope), input -> input.applyAsDouble("slope"))
                    .relativeExpandedUncertainty();
            held += Math.abs(slope.value() / 3 - 1) <= expanded ? 1 : 0;
        }
        assertThat(held / 400.0).isBetween(0.90, 0.995);
    }

    private static void assertMatches(Estimate actual, double value, double uncertainty, double percent) {
        assertThat(actual.value()).isCloseTo(value, withinPercentage(percent));
        assertThat(actual.standardUncertainty()).isCloseTo(uncertainty, withinPercentage(percent));
    }

    private record Curve(String name) implements ParametricUnivariateFunction {
        @Override
        public double value(double x, double... parameters) {
            return at(x, parameters).getValue();
        }

        @Override
        public double[] gradient(double x, double... parameters) {
            return Arrays.copyOfRange(at(x, parameters).getAllDerivatives(), 1, parameters.length + 1);
        }

        private DerivativeStructure at(double x, double[] parameters) {
            DerivativeStructure[] b = new DerivativeStructure[parameters.length];
            Arrays.setAll(b, i -> new DerivativeStructure(b.length, 1, i, parameters[i]));
            return switch (name) {
                case "Eckerle4" ->
                    b[0].divide(b[1])
                            .multiply(b[2].subtract(x)
                                    .divide(b[1])
                                    .pow(2)
                                    .multiply(-0.5)
                                    .exp());
                case "Rat42" ->
                    b[0].divide(b[1].subtract(b[2].multiply(x)).exp().add(1));
                case "Lanczos3" ->
                    Stream.of(0, 2, 4)
                            .map(i -> b[i].multiply(b[i + 1].multiply(-x).exp()))
                            .reduce(DerivativeStructure::add)
                            .orElseThrow();
                default -> b[0].multiply(b[1].multiply(-x).expm1().negate());
            };
        }
    }
}
