package org.flowverifier.metrology.acoustic;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.flowverifier.metrology.InputException;

/**
 * A column of cold gas under the exhaust port of a horizontal cylinder, and the error that it causes in the temperature
 * that a longitudinal mode reports (the paper's Eqs. 5 to 12 and B1 to B4).
 *
 * @param bottomM the height of the plume's lower end above the tank's axis
 * @param portM the port's distance from the middle of the tank
 * @param coolingShare how much colder the plume is, as a fraction of the temperature of the remaining gas
 */
public record Plume(
        double tankRadiusM, double tankLengthM, double radiusM, double bottomM, double portM, double coolingShare) {
    private static final GaussIntegrator ACROSS = new GaussIntegratorFactory().legendre(96, -Math.PI / 2, Math.PI / 2);
    private static final int POSITIONS = 2400;

    public Plume {
        if (Math.hypot(radiusM, bottomM) > tankRadiusM || Math.abs(portM) + radiusM > tankLengthM / 2) {
            throw new InputException(
                    "The plume does not fit inside the tank. Make it narrower, or move its lower end or the port toward the middle.");
        }
    }

    public double volumeShare() {
        return weightedShare(z -> 1);
    }

    /**
     * The relative error of the temperature that the mode measures, compared with the volume average, if the plume is
     * the only cold gas.
     */
    public double simpleError(int mode) {
        return error(mode, volumeShare());
    }

    /** The same error, if cold gas has also pooled in the tank up to the plume's lower end. */
    public double extendedError(int mode) {
        double h = bottomM / tankRadiusM;
        return error(mode, volumeShare() + 1 - (Math.acos(h) - h * Math.sqrt(1 - h * h)) / Math.PI);
    }

    /**
     * Moves the port to the position that minimises the largest error among these modes. Of equal positions, the one
     * nearest to the middle is chosen.
     */
    public Plume withBestPort(List<Integer> modes) {
        Plume best = at(0);
        for (int i = 1; i <= POSITIONS / 2 && tankLengthM * i / POSITIONS + radiusM <= tankLengthM / 2; i++) {
            Plume next = at(tankLengthM * i / POSITIONS);
            // The same minimum recurs further out, and a rounding error must not make that one win.
            best = next.worstError(modes) < best.worstError(modes) - 1e-12 ? next : best;
        }
        return best;
    }

    private double worstError(List<Integer> modes) {
        return modes.stream()
                .mapToDouble(mode -> Math.abs(simpleError(mode)))
                .max()
                .orElse(0);
    }

    private Plume at(double otherPortM) {
        return new Plume(tankRadiusM, tankLengthM, radiusM, bottomM, otherPortM, coolingShare);
    }

    private double error(int mode, double coldShare) {
        double excess = weightedShare(z -> -Math.cos(2 * mode * Math.PI * z / tankLengthM));
        return excess * coolingShare / (1 - coldShare * coolingShare);
    }

    /**
     * Integrates Eq. B2 slice by slice along the tank. The variable is an angle, which makes the integrand smooth at
     * the ends.
     */
    private double weightedShare(DoubleUnaryOperator weightAtZ) {
        double r = radiusM / tankRadiusM;
        double integral = ACROSS.integrate(angle -> {
            double half = r * Math.cos(angle);
            double slice = Math.asin(half) + half * (Math.sqrt(1 - half * half) - 2 * bottomM / tankRadiusM);
            return weightAtZ.applyAsDouble(portM + radiusM * Math.sin(angle)) * slice * half;
        });
        return integral * tankRadiusM / (Math.PI * tankLengthM);
    }
}
