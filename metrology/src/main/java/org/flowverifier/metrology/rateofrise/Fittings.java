package org.flowverifier.metrology.rateofrise;

import java.util.Optional;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * The parts around the vessel that affect a fill.
 *
 * @param strayM3 the volume of the line from the MFC, if nothing isolates it. It fills with the vessel, at the wall's
 *     temperature
 * @param zeroPa the gauge's reading under vacuum
 */
public record Fittings(Estimate strayM3, double zeroPa, Optional<HeatedGauge> heatedGauge, Optional<Nozzle> nozzle) {
    public static final Fittings NONE = new Fittings(Estimate.of(0, 0), 0, Optional.empty(), Optional.empty());

    /** The pressure at the gauge's port, corrected for the zero offset and for thermal transpiration. */
    public double truePa(Gas gas, double readingPa, double wallK) {
        return (readingPa - zeroPa)
                * heatedGauge
                        .map(gauge -> gauge.ratio(gas, readingPa - zeroPa, wallK))
                        .orElse(1.0);
    }

    /** The pressure at which the nozzle unchokes; infinite if there is no nozzle. */
    public double unchokingPa(Gas gas, double wallK, double flowMolPerS) {
        return nozzle.map(throat -> throat.unchokingPa(gas, wallK, flowMolPerS)).orElse(Double.POSITIVE_INFINITY);
    }
}
