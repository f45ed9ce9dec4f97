package org.flowverifier.controller.rateofrise;

import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.Words;

/** What a run on a rate-of-rise rig is for. */
public enum VesselTask {
    MEASURE,
    LEAK_CHECK,
    ZERO,
    VOLUME,
    STRAY_VOLUME,
    TEMPERATURE_RISE;

    /** The option that makes a volume's calibration use an MFC, and not an expansion. */
    public static final String KNOWN_FLOW = "flow";

    static VesselTask of(Request request) {
        return request.task(values());
    }

    /** Otherwise the MFC's valves stay shut, since nobody has said what gas it has. */
    static boolean usesMfc(Request request) {
        return switch (of(request)) {
            case LEAK_CHECK, ZERO -> false;
            case VOLUME -> request.figure(KNOWN_FLOW).isPresent();
            default -> true;
        };
    }

    public String label() {
        return Words.label(this);
    }

    /** Whether it measures a flow, and so chooses its pressures from the budget. */
    boolean plansWindow() {
        return this == MEASURE || this == VOLUME || this == TEMPERATURE_RISE;
    }

    boolean admitsGas() {
        return this != LEAK_CHECK && this != ZERO;
    }
}
