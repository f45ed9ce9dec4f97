package org.flowverifier.controller.rateofrise;

import org.flowverifier.metrology.Words;

/** Formats constants for the descriptions in the state tables, so that the manual quotes the values in use. */
final class Descriptions {
    /** Enough for any constant, and few enough to hide binary rounding. */
    private static final int DIGITS = 6;

    private Descriptions() {}

    static String number(double value) {
        return Words.digits(value, DIGITS);
    }

    static String percent(double share) {
        return number(100 * share) + " %";
    }
}
