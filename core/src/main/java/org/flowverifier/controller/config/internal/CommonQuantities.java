package org.flowverifier.controller.config.internal;

import java.util.List;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** Quantities that several sections have. */
public final class CommonQuantities {
    /** The range of {@code max_leak}, as a share of the flow. */
    public static final Range LEAK_SHARE = new Range(Dimension.RATIO, "0.001 %", "50 %");

    // The piston's ranges hold for its simulated rig too.
    public static final Range DEAD_VOLUME = new Range(Dimension.VOLUME, "0.1 mL", "10 L");
    public static final Range COMPLIANCE = new Range(Dimension.COMPLIANCE, "1e-5 mL/kPa", "100 mL/kPa");
    public static final Range OUTGASSING = new Range(Dimension.FLOW, "-1e-13 mol/s", "1e-10 mol/s");

    private static final double ASSUMED_VOLUME_UNCERTAINTY = 1e-3;

    private CommonQuantities() {}

    /** No volume is exact, so one without an uncertainty gets an assumed one, and a warning. */
    public static Estimate volume(Quantity stated, List<String> warnings) {
        if (stated.standardUncertainty() > 0) {
            return Estimate.of(stated);
        }
        warnings.add(
                "The config gives no uncertainty for a volume, so 0.1 % is assumed. State it in brackets: \"375.55(4) mL\".");
        return Estimate.of(stated.value(), ASSUMED_VOLUME_UNCERTAINTY * stated.value());
    }
}
