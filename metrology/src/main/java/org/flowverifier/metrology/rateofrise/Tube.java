package org.flowverifier.metrology.rateofrise;

import java.util.Optional;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * A slender vessel.
 *
 * @param lengthM the effective thermal length, summed over parallel tubes
 * @param gaugePositionM the gauge's distance from the inlet, if it is known
 * @param parallel the number of equal tubes that are fed side by side
 */
public record Tube(Estimate volumeM3, Estimate lengthM, Optional<Double> gaugePositionM, int parallel)
        implements Vessel {
    /** A single tube, whose gauge position is not known. */
    public Tube(Estimate volumeM3, Estimate lengthM) {
        this(volumeM3, lengthM, Optional.empty(), 1);
    }

    /** The radius of a uniform bore with this volume and length. */
    public double radiusM() {
        return Math.sqrt(volumeM3.value() / (Math.PI * lengthM.value()));
    }

    @Override
    public Tube withVolume(Estimate otherM3) {
        return new Tube(otherM3, lengthM, gaugePositionM, parallel);
    }

    @Override
    public TubeModel heating(Gas gas, GasState state, double flowMolPerS) {
        return new TubeModel(gas, state, this, flowMolPerS);
    }
}
