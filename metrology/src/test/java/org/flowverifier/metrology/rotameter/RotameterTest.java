package org.flowverifier.metrology.rotameter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The equations, liquids and error bounds are those of Blackford, Grant, Neher and Franz, "Calibrating flowmeters for use in
 * measuring contamination in high-purity process liquids". The paper tabulates no flows, so the readings come from its Eq. 8.
 */
class RotameterTest {
    private static final Bob FLOAT = new Bob(5e-3, 2200);
    private static final Liquid WATER = Liquid.named("water");
    private static final Liquid NITRIC_ACID = Liquid.named("HNO3");
    private static final Rotameter METER = new Rotameter(FLOAT, List.of(curve(2), curve(4), curve(6)));

    /** The paper's Table I, in its own units of g/cm3 and poise. */
    @ParameterizedTest
    @CsvSource({
        "DI water, 1.00, 0.0095",
        "96% sulfuric acid, 1.84, 0.2060",
        "85% phosphoric acid, 1.70, 0.5290",
        "70% nitric acid, 1.39, 0.0225",
        "37% HCl, 1.18, 0.0210",
        "29% NH₄OH, 0.90, 0.0130",
        "IPA, 0.80, 0.0205",
        "Acetone, 0.79, 0.0035"
    })
    void knowsThePapersLiquids(String name, double gramsPerCm3, double poise) {
        assertThat(Liquid.named(name).densityKgPerM3()).isCloseTo(1000 * gramsPerCm3, within(1e-9));
        assertThat(Liquid.named(name).viscosityPaS()).isCloseTo(poise / 10, within(1e-12));
    }

    /** Eqs. 2 and 3 by hand: F = 9.80665 x 0.005 x 1200 / 2200 = 0.0267454 N, and N = sqrt(1000 F) / 0.00095. */
    @Test
    void computesTheViscosityParameter() {
        assertThat(FLOAT.viscosityParameter(WATER)).isCloseTo(5443.8, within(0.05));
    }

    /** The model's flow is proportional to the mark, so interpolation and extrapolation are both exact. */
    @ParameterizedTest
    @CsvSource({"4, 0", "3.3, 0", "1, 1", "8, 1"})
    void predictsEquationEightAtBetweenAndBeyondTheMarks(double mark, int warnings) {
        Rotameter.Prediction found = METER.predict(mark, NITRIC_ACID);
        assertThat(found.flowM3PerS()).isCloseTo(flowM3PerS(mark, NITRIC_ACID), withinPercentage(1e-9));
        assertThat(found.warnings()).hasSize(warnings);
        assertThat(found.errorShare()).isCloseTo(warnings == 0 ? 0.1 : 0.2, within(1e-12));
    }

    /** The paper's error is 10 % at 95 % above N = 900, and 10 % on average above 150. A normal error's 95 % bound is 2.5 times its mean size. */
    @ParameterizedTest
    @CsvSource({
        "950, 0.1, ''",
        "850, 0.25, ''",
        "160, 0.25, ''",
        "100, 0.375, is low",
        "30000, 0.2, outside the fitted range"
    })
    void theErrorBandFollowsThePaper(double viscosityParameter, double band, String warning) {
        Rotameter.Prediction found = METER.predict(4, new Liquid(1000, Math.sqrt(26.7454) / viscosityParameter));
        assertThat(found.errorShare()).isCloseTo(band, within(1e-5));
        assertThat(found.warnings()).hasSize(warning.isEmpty() ? 0 : 1).allMatch(text -> text.contains(warning));
    }

    @Test
    void aFitToSevenLiquidsPredictsTheEighth() {
        RotameterFit fit = RotameterFit.of(
                FLOAT,
                Liquid.names().stream()
                        .map(Liquid::named)
                        .filter(liquid -> !liquid.equals(NITRIC_ACID))
                        .map(liquid -> reading(4, liquid))
                        .toList());
        assertThat(fit.warnings()).isEmpty();
        assertThat(fit.meter().curves().get(0).c()).isCloseTo(300, withinPercentage(1));
        assertThat(fit.meter().curves().get(0).d()).isCloseTo(1.2, withinPercentage(1));
        assertThat(fit.meter().predict(4, NITRIC_ACID).flowM3PerS())
                .isCloseTo(flowM3PerS(4, NITRIC_ACID), withinPercentage(0.05));
        assertThatThrownBy(() -> fit.meter().predict(5, WATER)).hasMessageContaining("Only mark 4");
    }

    @Test
    void leavesOutAGrossErrorAndMarksWithTooFewLiquids() {
        var misread = new RotameterFit.Reading(WATER, 6, 1.2 * flowM3PerS(6, WATER));
        List<RotameterFit.Reading> readings = new ArrayList<>(List.of(misread));
        IntStream.of(2, 4, 8, 10, 12, 14).forEach(mark -> readings.add(reading(mark, WATER)));
        Stream.of("acetone", "IPA", "H2SO4").forEach(name -> readings.add(reading(4, Liquid.named(name))));
        RotameterFit fit = RotameterFit.of(FLOAT, readings);
        assertThat(fit.outliers()).containsExactly(misread);
        assertThat(fit.parabolas().get(0).coefficients().get(1))
                .isCloseTo(flowM3PerS(1, WATER), withinPercentage(1e-6));
        assertThat(fit.meter().curves()).extracting(MarkCurve::mark).containsExactly(4.0);
        assertThat(fit.warnings())
                .hasSize(6)
                .anyMatch(text -> text.startsWith("Mark 2 ") && text.contains("left out"))
                .anyMatch(text -> text.startsWith("Mark 4 ") && text.contains("nothing checks"));
    }

    @Test
    void refusesWhatItCannotPredict() {
        assertThatThrownBy(() -> METER.predict(4, new Liquid(2300, 1e-3))).hasMessageContaining("does not sink");
        assertThatThrownBy(() -> METER.predict(-1, WATER)).hasMessageContaining("no flow");
        assertThatThrownBy(() -> Liquid.named("treacle")).hasMessageContainingAll("Unknown liquid", "acetone");
        assertThatThrownBy(() -> RotameterFit.of(FLOAT, List.of(reading(4, WATER))))
                .hasMessageContaining("4 liquids or more");
    }

    private static MarkCurve curve(double mark) {
        return new MarkCurve(mark, 1e-4 * mark, -0.95e-4 * mark, 300, 1.2, 50, 20_000, 0.01);
    }

    private static RotameterFit.Reading reading(double mark, Liquid liquid) {
        return new RotameterFit.Reading(liquid, mark, flowM3PerS(mark, liquid));
    }

    /** Eq. 8, with the coefficients of {@link #curve}. */
    private static double flowM3PerS(double mark, Liquid liquid) {
        double density = liquid.densityKgPerM3();
        double forceN = 9.80665 * 5e-3 * (2200 - density) / 2200;
        double n = Math.sqrt(forceN * density) / liquid.viscosityPaS();
        return Math.sqrt(forceN / density) * 1e-4 * mark * (1 - 0.95 / (1 + Math.pow(n / 300, 1.2)));
    }
}
