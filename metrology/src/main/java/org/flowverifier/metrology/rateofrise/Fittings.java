package org.flowverifier.metrology.rateofrise;

import java.util.Optional;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * What else bears on a fill.
 *
 * @param strayM3 the line from the MFC, where nothing isolates it. It fills with the vessel, at the wall's temperature
 * @param zeroPa what the readings show under vacuum
 */
public record Fittings(Estimate strayM3, double zeroPa, Optional<HeatedGauge> heatedGauge, Optional<Nozzle> nozzle) {
    public static final Fittings NONE = new Fittings(Estimate.of(0, 0), 0, Optional.empty(), Optional.empty());

    /** The pressure at the gauge's port, without its zero and its thermal transpiration. */
    public double truePa(Gas gas, double readingPa, double wallK) {
        return (readingPa - zeroPa)
                * heatedGauge
                        .map(gauge -> gauge.ratio(gas, readingPa - zeroPa, wallK))
                        .orElse(1.0);
    }

    /** Infinite without a nozzle. */
    public double unchokingPa(Gas gas, double wallK, double flowMolPerS) {
        return nozzle.map(throat -> throat.unchokingPa(gas, wallK, flowMolPerS)).orElse(Double.POSITIVE_INFINITY);
    }
}
