package org.flowverifier.metrology.rateofrise.internal;

import java.util.Optional;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.rateofrise.Tube;
import org.flowverifier.metrology.rateofrise.Vessel;
import org.flowverifier.metrology.units.Constants;

/**
 * The fall in pressure along a tube that is filled from one end. In laminar flow, with x from the inlet,
 *
 * <pre>P(x) - P_mean = (dP/dt) K / P * ((1 - x/L)^2 / 2 - 1/6), where K = 8 viscosity L^2 / r^2.</pre>
 *
 * The bore follows from the volume and the length. A chamber has no drop.
 *
 * @param resistancePaS K
 * @param slipPa the pressure that slip at the wall adds in Poiseuille's law. It keeps the drop finite under vacuum
 * @param position the gauge's x/L, if it is known
 */
public record ViscousDrop(double resistancePaS, double slipPa, Optional<Double> position) {
    /** The position x/L at which the local pressure equals the mean pressure. */
    public static final double BEST_POSITION = 1 - 1 / Math.sqrt(3);

    /**
     * The relative standard uncertainty of K, which covers the viscosity, bends and fittings, and the standard
     * uncertainty of x/L.
     */
    private static final double RESISTANCE_SHARE = 0.05;

    private static final double POSITION_SHARE = 0.01;
    /** The number of time constants in which the slowest diffusion mode along the tube decays to 1e-4. */
    private static final double SETTLING_TIME_CONSTANTS = 9.2;

    public static ViscousDrop of(Vessel vessel, Gas gas, double wallK) {
        if (!(vessel instanceof Tube tube)) {
            return new ViscousDrop(0, 1, Optional.of(BEST_POSITION));
        }
        double radiusM = tube.radiusM();
        double pathM = tube.lengthM().value() / tube.parallel();
        double viscosityPaS = gas.viscosityPaS(gas.at(0, wallK));
        double speedMPerS =
                Math.sqrt(Math.PI * Constants.GAS_CONSTANT_J_PER_MOL_K * wallK / (2 * gas.molarMassKgPerMol()));
        return new ViscousDrop(
                8 * viscosityPaS * Math.pow(pathM / radiusM, 2),
                4 * viscosityPaS * speedMPerS / radiusM,
                tube.gaugePositionM().map(metres -> metres / pathM));
    }

    /** The pressure at the inlet minus that at the far end. */
    public double endToEndPa(double pressurePa, double ratePaPerS) {
        return ratePaPerS * diffusionS(pressurePa) / 2;
    }

    /** The tube's mean pressure. If the gauge's position is not known, the reading is returned uncorrected. */
    double meanPa(double readingPa, double ratePaPerS) {
        // Strictly, it is the square of the pressure that has the parabolic profile.
        double slipping = Math.max(0, readingPa) + slipPa;
        double squared = slipping * slipping - 2 * ratePaPerS * resistancePaS * profile(position.orElse(BEST_POSITION));
        return readingPa + Math.sqrt(Math.max(0, squared)) - slipping;
    }

    /** The fraction by which a gauge at the inlet underestimates the rate of rise between two pressures. */
    public double inletShare(double fromPa, double toPa, double ratePaPerS) {
        return ratePaPerS * diffusionS(fromPa) * profile(0) / (Math.max(0, toPa) + slipPa);
    }

    /** The relative standard uncertainty of the flow, given the relative error that a gauge at the inlet would have. */
    double uncertainty(double inletShare) {
        // Gauges are mostly at one of the ends, so an unknown position has a U-shaped distribution.
        double firstOrder = position.map(place ->
                        Math.hypot(RESISTANCE_SHARE * profile(place), POSITION_SHARE * (1 - place)) / profile(0))
                .orElse(1 / Math.sqrt(2));
        return Math.abs(inletShare) * Math.hypot(firstOrder, inletShare);
    }

    /**
     * The fraction by which the uncertain part of the drop may change the slope of a ramp that starts at this pressure.
     */
    double unknownBend(double pressurePa, double ratePaPerS) {
        return 2 * uncertainty(inletShare(pressurePa, pressurePa, ratePaPerS));
    }

    /** How long the pressure takes to equalize along the tube, or to reach its steady profile during a fill. */
    public double settlingS(double pressurePa) {
        return SETTLING_TIME_CONSTANTS * diffusionS(pressurePa) / (Math.PI * Math.PI);
    }

    /**
     * L² divided by the diffusivity. Even the fastest pump needs about this long to bring the far end down to the given
     * pressure.
     */
    public double diffusionS(double pressurePa) {
        return resistancePaS / (Math.max(0, pressurePa) + slipPa);
    }

    private static double profile(double place) {
        return (1 - place) * (1 - place) / 2 - 1.0 / 6;
    }
}
