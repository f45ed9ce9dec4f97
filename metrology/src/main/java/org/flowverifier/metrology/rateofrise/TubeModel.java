package org.flowverifier.metrology.rateofrise;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.units.Constants;

/**
 * The mean gas temperature in a tube that is filled steadily and cooled by radial conduction. After Johnson, Pope,
 * Gillis, Wright and Crowley (NIST), "Non-Intrusive Analytic Temperature Model for Rate-of-Rise Gas Flow Standards".
 *
 * @param state the gas at the wall's temperature
 */
public record TubeModel(Gas gas, GasState state, Tube tube, double flowMolPerS) implements Heating {
    /** The largest response factor at which the paper checked the model. */
    public static final double VALIDATED_RESPONSE_FACTOR = 0.00199;

    /**
     * Results are refused above this response factor, which is far outside the validated range but below where the
     * model breaks down.
     */
    private static final double LARGEST_RESPONSE_FACTOR = 0.1;

    /** A real tube relaxes up to this many times more slowly than the model, which assumes a parabolic profile. */
    private static final double SLOWEST_RELAXATION = 1.65;

    /** A transient is over when this fraction of it remains. */
    private static final double SETTLED_SHARE = 1e-4;

    /**
     * The thermal response factor epsilon: the ratio of the heat of compression to the heat conducted to the wall (Eq.
     * 1).
     */
    public double responseFactor() {
        return flowMolPerS * Constants.GAS_CONSTANT_J_PER_MOL_K * state.responsivity() / conductanceWPerK();
    }

    /** Eq. 2. */
    @Override
    public double steadyTemperatureK() {
        return state.temperatureK() / (1 - responseFactor());
    }

    /** Eq. 11, for a fill that began at the wall's temperature with the given amount of gas in the tube. */
    @Override
    public double temperatureK(double elapsedS, double startAmountMol) {
        if (startAmountMol <= 0) {
            return steadyTemperatureK();
        }
        double left = Math.exp(-exponent() * Math.log1p(elapsedS * flowMolPerS / startAmountMol));
        return steadyTemperatureK() + (state.temperatureK() - steadyTemperatureK()) * left;
    }

    /** How long a real tube takes to reach the steady temperature, if the fill starts from this state. */
    @Override
    public double fillSettlingTimeS() {
        return amountMol() / flowMolPerS * Math.expm1(-Math.log(SETTLED_SHARE) * SLOWEST_RELAXATION / exponent());
    }

    /** The time constant with which the gas in the closed tube returns to the wall's temperature (Eq. 14b). */
    public double relaxationTimeS() {
        return amountMol() * state.cvJPerMolK() / conductanceWPerK();
    }

    /** How long the gas in a real, closed tube takes to reach the wall's temperature. */
    @Override
    public double restSettlingTimeS() {
        return -Math.log(SETTLED_SHARE) * SLOWEST_RELAXATION * relaxationTimeS();
    }

    /**
     * The standard uncertainty of the steady temperature. Beyond the validated range, the validated figure is scaled in
     * proportion to the response factor. The uncertainty of the tube's length is added, and so is the cooling by
     * incoming gas, which the model neglects (Eq. 7).
     */
    double temperatureUncertaintyK(double validatedK) {
        double factor = responseFactor();
        double riseK = steadyTemperatureK() - state.temperatureK();
        double leftOut = factor * state.cpJPerMolK() / Constants.GAS_CONSTANT_J_PER_MOL_K;
        return Math.hypot(
                validatedK * Math.max(1, factor / VALIDATED_RESPONSE_FACTOR),
                riseK * Math.hypot(leftOut, tube.lengthM().relativeUncertainty()));
    }

    @Override
    public Map<String, Double> uncertaintiesK(Instruments instruments) {
        return Map.of(
                "thermal model",
                temperatureUncertaintyK(instruments.thermalModelK()),
                "conductivity",
                (steadyTemperatureK() - state.temperatureK()) * gas.conductivityUncertainty());
    }

    @Override
    public Optional<String> objection() {
        return responseFactor() <= LARGEST_RESPONSE_FACTOR
                ? Optional.empty()
                : Optional.of("The flow, roughly " + Words.digits(flowMolPerS / Constants.MOL_PER_S_PER_SCCM, 2)
                        + " sccm, heats the gas far beyond the tube model. Check the MFC, or use a longer tube.");
    }

    @Override
    public List<String> warnings() {
        // The limit is published to three digits.
        return responseFactor() <= VALIDATED_RESPONSE_FACTOR + 5e-6
                ? List.of()
                : List.of(Words.format(
                        "The thermal response factor, %.5f, is beyond the %.5f to which the tube model was validated. The uncertainty is widened.",
                        responseFactor(), VALIDATED_RESPONSE_FACTOR));
    }

    /**
     * Whether the gas in the closed tube relaxes slowly enough to be observed, given the gauge's lag and the round-trip
     * time of sound.
     */
    public boolean showsRelaxation(double gaugeResponseS) {
        return relaxationTimeS()
                > Math.max(5 * gaugeResponseS, 3 * 2 * tube.lengthM().value() / state.speedOfSoundMPerS());
    }

    double amountMol() {
        return Math.max(0, state.densityMolPerM3()) * tube.volumeM3().value();
    }

    private double exponent() {
        return state.responsivity()
                * (1 / responseFactor() - 1)
                * Constants.GAS_CONSTANT_J_PER_MOL_K
                / state.cvJPerMolK();
    }

    private double conductanceWPerK() {
        return 8 * Math.PI * gas.conductivityWPerMK(state) * tube.lengthM().value();
    }
}
