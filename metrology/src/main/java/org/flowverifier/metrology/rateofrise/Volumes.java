package org.flowverifier.metrology.rateofrise;

import java.util.Map;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Volumes from settled amounts of gas, which need no thermal model. */
public final class Volumes {
    private static final double MIN_SHARE = 0.02;

    private Volumes() {}

    /**
     * The vessel's volume by gas expansion. The last three estimates are densities: {@code full} in the closed
     * reference volume, {@code empty} in the evacuated vessel, and {@code shared} after the two were connected.
     */
    public static Estimate byExpansion(
            Estimate referenceM3, Estimate full, Estimate empty, Estimate shared, double gaugeShare) {
        double keptShare = (shared.value() - empty.value()) / (full.value() - empty.value());
        if (!(keptShare > MIN_SHARE && keptShare < 1 - MIN_SHARE)) {
            throw new InputException(
                    "The expansion hardly changed the pressure. Inspect the expansion valve, and use a reference volume near the vessel's own.");
        }
        // The gauge's gain error cancels, but its nonlinearity between the two pressures does not.
        Budget volume = Budget.propagate(
                Map.of(
                        "reference",
                        referenceM3,
                        "full",
                        full,
                        "empty",
                        empty,
                        "shared",
                        shared,
                        "gauge",
                        Estimate.of(1, gaugeShare)),
                x -> {
                    double sharedMolPerM3 = x.applyAsDouble("shared") * x.applyAsDouble("gauge");
                    return x.applyAsDouble("reference")
                            * (x.applyAsDouble("full") - sharedMolPerM3)
                            / (sharedMolPerM3 - x.applyAsDouble("empty"));
                });
        return Estimate.of(volume.value(), volume.standardUncertainty());
    }

    /**
     * The stray volume of an MFC's line. Each fill delivers the same trapped gas from the line, plus the flow times its
     * duration. Some gas remains in the line when the inlet closes, in proportion to the pressure. Two equal fills, at
     * a low and a high pressure, therefore differ only through the line's volume.
     */
    public static Estimate stray(Relaxation low, Relaxation high, Estimate vesselM3, double gaugeShare) {
        Estimate lowMol = low.gainedMol().orElseThrow(Volumes::unsettled);
        Estimate highMol = high.gainedMol().orElseThrow(Volumes::unsettled);
        if (!(high.shutMolPerM3() > 1.5 * low.shutMolPerM3())) {
            throw new InputException(
                    "The two fills ended at nearly the same pressure. Use a flow that fills the vessel in 10 s to 20 min.");
        }
        double longer = high.openS() / low.openS();
        double apartMolPerM3 = high.shutMolPerM3() - longer * low.shutMolPerM3();
        double strayM3 = (longer * lowMol.value() - highMol.value()) / apartMolPerM3;
        // This combines the valve's timing, the MFC's repeatability, and the gauge's error at the high pressure.
        double repeatMol =
                Math.hypot(lowMol.value() * Math.hypot(1e-3 / low.openS(), 3e-4), gaugeShare * highMol.value());
        double ownM3 = Math.hypot(Math.hypot(lowMol.standardUncertainty(), highMol.standardUncertainty()), repeatMol)
                / apartMolPerM3;
        var found = Estimate.of(
                strayM3,
                Math.hypot(
                        ownM3,
                        strayM3
                                * Math.hypot(
                                        vesselM3.relativeUncertainty(),
                                        1e-3 * lowMol.value() / (apartMolPerM3 * vesselM3.value()))));
        if (strayM3 < -4 * found.standardUncertainty()) {
            throw new InputException(
                    "The line's volume comes out below zero. Check that the MFC is steady, and that nothing isolates its line.");
        }
        return found;
    }

    public static InputException unsettled() {
        return new InputException(
                "The gas did not settle between the fills. Inspect the valves' seats, and shield the vessel from draughts.");
    }
}
