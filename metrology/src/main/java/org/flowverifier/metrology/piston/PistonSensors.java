package org.flowverifier.metrology.piston;

/**
 * The standard uncertainties of the sensors and of the gas's purity.
 *
 * @param gauge the relative uncertainty of the absolute gauge that was in use
 * @param gaugePa the part of that gauge's uncertainty that does not depend on its reading
 * @param differential the relative uncertainty of the differential gauge
 * @param zeroDriftPaPerS the uncertainty of the differential gauge's zero drift
 */
public record PistonSensors(
        double gauge,
        double gaugePa,
        double differential,
        double differentialRangePa,
        double zeroDriftPaPerS,
        double thermometerK,
        double clock,
        double purity) {
    double gaugeShare(double pressurePa) {
        return Math.hypot(gauge, gaugePa / pressurePa);
    }
}
