package org.flowverifier.metrology.acoustic;

import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * A cylinder, whose even longitudinal modes are used, or a sphere, whose radial modes are.
 *
 * @param lengthM 0 for a sphere
 * @param shellHz the shell's own resonance
 * @param slowestRelaxationS the longest plausible time constant with which the gas approaches the wall's temperature
 */
public record Tank(Estimate volumeM3, double radiusM, double lengthM, double shellHz, double slowestRelaxationS) {
    public boolean isSphere() {
        return lengthM == 0;
    }

    /**
     * The wavenumber of mode (index, 0, 0) in a perfect cylinder, or of mode (0, index) in a perfect sphere. A sphere's
     * first radial mode has index 2.
     */
    public double idealWavenumberPerM(int index) {
        if (!isSphere()) {
            return index * Math.PI / lengthM;
        }
        // The roots of tan z = z.
        double root = (index - 0.5) * Math.PI;
        for (int step = 0; step < 12; step++) {
            root = (index - 1) * Math.PI + Math.atan(root);
        }
        return root / radiusM;
    }
}
