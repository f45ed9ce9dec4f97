package org.flowverifier.metrology.acoustic;

import java.util.Map;
import java.util.TreeMap;
import org.flowverifier.metrology.acoustic.internal.AcousticTerms;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * The standard uncertainties that do not depend on the run. All are relative, except {@code gaugePa}. Together with
 * those of the tank and the mode, they make up the paper's Table 1.
 *
 * @param staticMass how well acoustic and weighed masses agree at rest
 * @param perturbations the uncertainty of the corrections to the frequency
 * @param gradients the scatter that temperature gradients cause during a flow. No frequency tracker can remove it
 */
public record TankBudget(
        double gauge,
        double gaugePa,
        double staticMass,
        double perturbations,
        double gradients,
        double audioClock,
        double clock) {

    private static final double MIN_EQUATION_UNCERTAINTY = 2.9e-5;
    private static final double PERTURBATION_SENSITIVITY = 0.4;

    TankBudget withGradients(double share) {
        return new TankBudget(gauge, gaugePa, staticMass, perturbations, share, audioClock, clock);
    }

    /**
     * The flow's budget. The amount of gas is proportional to V P k^2 / f^2.
     *
     * @param extraMolPerS additional terms that were measured during the run
     */
    Budget of(
            Resonator resonator,
            GasState state,
            double fallPa,
            Estimate flowMolPerS,
            Map<String, Estimate> extraMolPerS) {
        Map<String, Double> relative = Map.of(
                AcousticTerms.VOLUME,
                resonator.tank().volumeM3().relativeUncertainty(),
                AcousticTerms.GAUGE,
                Math.hypot(gauge, gaugePa == 0 ? 0 : Math.sqrt(2) * gaugePa / fallPa),
                AcousticTerms.STATIC_MASS,
                staticMass,
                AcousticTerms.EQUATION_OF_STATE,
                Math.hypot(
                        MIN_EQUATION_UNCERTAINTY,
                        Math.hypot(
                                resonator.gas().densitySlopeUncertainty(state),
                                resonator.gas().heatRatioUncertainty(state))),
                AcousticTerms.WAVENUMBER,
                2 * resonator.mode().wavenumberPerM().relativeUncertainty(),
                AcousticTerms.PERTURBATIONS,
                PERTURBATION_SENSITIVITY * perturbations,
                AcousticTerms.TEMPERATURE_GRADIENTS,
                gradients,
                AcousticTerms.AUDIO_CLOCK,
                2 * audioClock,
                AcousticTerms.CLOCK,
                clock);
        Map<String, Estimate> terms = new TreeMap<>(extraMolPerS);
        terms.put(AcousticTerms.FIT, flowMolPerS);
        double netMolPerS = terms.values().stream().mapToDouble(Estimate::value).sum();
        relative.forEach((source, share) -> terms.put(source, Estimate.of(0, share * Math.abs(flowMolPerS.value()))));
        return Budget.ofFactors(
                netMolPerS,
                terms.entrySet().stream()
                        .map(term -> new Budget.Term(
                                term.getKey(),
                                term.getValue().standardUncertainty(),
                                term.getValue().degreesOfFreedom()))
                        .toList());
    }
}
