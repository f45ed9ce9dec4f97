package org.flowverifier.controller.cli.internal.calculate;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.flowverifier.metrology.rotameter.Liquid;
import org.flowverifier.metrology.rotameter.Rotameter;
import org.flowverifier.metrology.rotameter.RotameterFit;
import org.jspecify.annotations.Nullable;

/** What the rotameter commands print. */
final class RotameterFigures {
    /** Converts m³/s to mL/min. */
    static final double ML_PER_MIN = 6e7;

    private RotameterFigures() {}

    record Fit(List<Curve> marks, List<Parabola> parabolas, int outliers) {
        static Fit of(RotameterFit fit) {
            return new Fit(
                    fit.meter().curves().stream()
                            .map(curve -> new Curve(
                                    curve.mark(), curve.a(), curve.b(), curve.c(), curve.d(), 100 * curve.scatter()))
                            .toList(),
                    fit.parabolas().stream()
                            .map(found -> Parabola.of(found.liquid(), found.coefficients()))
                            .toList(),
                    fit.outliers().size());
        }
    }

    record Curve(
            double mark,
            @JsonProperty("a_m") double aM,
            @JsonProperty("b_m") double bM,
            double c,
            double d,
            double scatterPercent) {}

    record Parabola(
            @JsonProperty("density_kg_m3") double densityKgPerM3,
            @JsonProperty("viscosity_Pa_s") double viscosityPaS,
            @JsonProperty("b0_mL_min") double b0MlPerMin,
            @JsonProperty("b1_mL_min") double b1MlPerMin,
            @JsonProperty("b2_mL_min") double b2MlPerMin) {
        /** A liquid with few marks has fewer than three coefficients. */
        static Parabola of(Liquid liquid, List<Double> m3PerS) {
            IntToDoubleFunction b = power -> power < m3PerS.size() ? ML_PER_MIN * m3PerS.get(power) : 0;
            return new Parabola(
                    liquid.densityKgPerM3(),
                    liquid.viscosityPaS(),
                    b.applyAsDouble(0),
                    b.applyAsDouble(1),
                    b.applyAsDouble(2));
        }
    }

    record AtMark(
            double mark,
            @JsonProperty("flow_mL_min") double flowMlPerMin,
            @JsonProperty("low_mL_min") double lowMlPerMin,
            @JsonProperty("high_mL_min") double highMlPerMin) {
        static AtMark of(double mark, Rotameter.Prediction found) {
            double flow = ML_PER_MIN * found.flowM3PerS();
            return new AtMark(mark, flow, flow * (1 - found.errorShare()), flow * (1 + found.errorShare()));
        }
    }

    record Prediction(
            @JsonUnwrapped AtMark flow,
            @JsonProperty("particles_per_mL") @Nullable Double particlesPerMl,
            double viscosityParameter,
            double errorBandPercent) {}

    record Chart(double viscosityParameter, List<AtMark> marks) {}
}
