package org.flowverifier.simulator.acoustic;

import org.flowverifier.simulator.acoustic.internal.AxialGradients;

/**
 * How much warmer than its mean the gas seems to one longitudinal mode. The mode weighs the temperature by the square of its
 * velocity, sin² kx, so it senses only the profile's Fourier component at 2k. That component is followed directly.
 */
final class ModeTemperature {
    private static final double END_LAYER_M = 0.01;

    /** Eddies smooth a fine pattern sooner than a coarse one, so the modes do not all recover at one rate. */
    private static final double EDDY_DIFFUSIVITY_M2_PER_S = 2e-5;

    private final double coolingShare;
    private final double decayPerS;

    private double excessK;

    /** The index is 0 for a mode that is not longitudinal, and the length is 0 for a sphere. Neither senses the gradients. */
    ModeTemperature(AxialGradients gradients, int index, double lengthM) {
        boolean senses = index > 0 && lengthM > 0;
        double patternPerM = senses ? 2 * Math.PI * index / lengthM : 0;
        double plume = Math.cos(Math.PI * index) * Math.exp(-Math.pow(patternPerM * gradients.plumeWidthM(), 2) / 2);
        double ends = 1 / (1 + Math.pow(patternPerM * END_LAYER_M, 2));
        coolingShare = senses ? gradients.plumeShare() * plume - gradients.endShare() * ends : 0;
        decayPerS = 1 / gradients.collapseS() + EDDY_DIFFUSIVITY_M2_PER_S * patternPerM * patternPerM;
    }

    /** Takes the cooling that the outflow caused in one step, and returns the excess after it. */
    double advance(double coolingK, double durationS) {
        excessK = excessK * Math.exp(-decayPerS * durationS) + coolingShare * coolingK;
        return excessK;
    }
}
