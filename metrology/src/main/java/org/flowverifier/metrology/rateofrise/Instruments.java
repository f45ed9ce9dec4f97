package org.flowverifier.metrology.rateofrise;

/**
 * The sensor properties that the estimator needs. All uncertainties are standard uncertainties.
 *
 * @param gaugeRelative the gauge's uncertainty as a fraction of its reading
 * @param gaugePa the gauge's uncertainty as a pressure, taken as independent at the two ends of a span
 * @param thermalModelK the tube model's uncertainty within its validated range
 */
public record Instruments(
        double gaugeRelative,
        double gaugePa,
        double gaugeResponseS,
        double thermometerK,
        double clockRelative,
        double thermalModelK) {

    /** The time needed for valve transients, trapped gas and the gauge's lag to die away. */
    public double valveSettlingTimeS() {
        return 1 + 10 * gaugeResponseS;
    }
}
