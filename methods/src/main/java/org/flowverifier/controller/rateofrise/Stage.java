package org.flowverifier.controller.rateofrise;

import org.flowverifier.metrology.Words;

/** The stages of a run. Their labels appear in recordings and on MQTT, so they are fixed. Several states may share one. */
enum Stage {
    /** Pumps out the previous gas, or the purge gas. */
    PURGE_PUMP,
    /** Fills the vessel with purge gas. */
    PURGE,
    /** Displaces the purge gas with the MFC's gas. */
    FLUSH,
    EVACUATE,
    /** A brief fill that estimates the flow, when no nominal flow is given. */
    PROBE,
    SETTLE,
    LEAK_CHECK,
    SHORT_FILL,
    /** The start of a fill, which is left out of the fit when the user has chosen the fit's duration. */
    PRE_FILL,
    FILL,
    /** The gas returns to the wall's temperature. */
    REST,
    /** A second leak check after the fill, since a leak may have begun after the first. */
    LEAK_RECHECK,
    /** The estimator decides whether the target uncertainty needs another fill. */
    REVIEW,
    PARTITION_CHECK,
    /** Purge gas fills the vessel and the reference volume. */
    CHARGE,
    /** The gas in the reference volume expands into the empty vessel. */
    EXPAND,
    ZERO,
    PUMP_OUT;

    final String label = Words.label(this);
}
