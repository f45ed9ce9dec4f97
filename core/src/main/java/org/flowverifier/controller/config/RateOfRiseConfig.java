package org.flowverifier.controller.config;

import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.Method;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.rateofrise.Chamber;
import org.flowverifier.metrology.rateofrise.Vessel;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * The {@code [rate_of_rise]} section.
 *
 * @param vessels the first vessel and, if there is a partition valve, the whole with that valve open
 * @param fixedStart whether a chamber's fills start at the base pressure too, and not at one that suits the flow
 * @param leakMolPerS for logs that hold no leak check
 * @param warnings what every result must say of this section
 */
public record RateOfRiseConfig(
        List<Vessel> vessels,
        double maxPressurePa,
        double basePressurePa,
        boolean fixedStart,
        Optional<Estimate> leakMolPerS,
        double maxLeakShare,
        double thermalModelK,
        double clockUncertainty,
        RiseConfig rise,
        PlumbingConfig plumbing,
        List<String> warnings)
        implements RigConfig {

    @Override
    public Method method() {
        return Method.RATE_OF_RISE;
    }

    @Override
    public List<Valve> valves() {
        return List.of(Valve.INLET, Valve.BYPASS, Valve.VACUUM, Valve.PARTITION, Valve.PURGE, Valve.EXPANSION);
    }

    @Override
    public List<Double> usualFullScalesPa() {
        return List.of(1.1 * maxPressurePa);
    }

    @Override
    public String usualResponseTime() {
        return "20 ms";
    }

    @Override
    public double leastFullScalePa() {
        return 2 * basePressurePa;
    }

    @Override
    public boolean correctsHeatedGauge() {
        return true;
    }

    public boolean hasPartition() {
        return vessels.size() > 1;
    }

    public boolean isChamber() {
        return vessels.get(0) instanceof Chamber;
    }

    /** A chamber is returned without its temperature curve, which depends on the gas. */
    public Vessel vessel(boolean partitionOpen) {
        return vessels.get(partitionOpen ? vessels.size() - 1 : 0);
    }
}
