package org.flowverifier.simulator.rateofrise;

import java.util.Arrays;

/**
 * Adsorption on the wall: Freundlich's isotherm, on three equal kinds of site that fill and empty at different speeds.
 */
final class StickyWall {
    /** 1e19 molecules on a square metre. */
    private static final double MONOLAYER_MOL_PER_M2 = 1.66e-5;

    private static final double EXPONENT = 0.3;
    private static final double REFERENCE_PA = 1000;
    private static final double[] TIME_CONSTANTS_S = {0.1, 4, 40};

    private final double[] monolayers = new double[TIME_CONSTANTS_S.length];

    /** The coverage is the monolayers that the wall holds at rest at 1 kPa. */
    void restAt(double pressurePa, double coverage) {
        Arrays.fill(monolayers, atRest(pressurePa, coverage));
    }

    /** What the wall takes in one step. It is negative when the wall gives gas back. */
    double takeMol(double pressurePa, double coverage, double areaM2, double durationS) {
        if (coverage == 0) {
            return 0;
        }
        double target = atRest(pressurePa, coverage);
        double taken = 0;
        for (int i = 0; i < monolayers.length; i++) {
            double change = (target - monolayers[i]) * durationS / (durationS + TIME_CONSTANTS_S[i]);
            monolayers[i] += change;
            taken += change / monolayers.length;
        }
        return taken * MONOLAYER_MOL_PER_M2 * areaM2;
    }

    private static double atRest(double pressurePa, double coverage) {
        // The pascal that is added keeps the isotherm's slope finite under vacuum.
        return coverage * Math.pow((Math.max(0, pressurePa) + 1) / REFERENCE_PA, EXPONENT);
    }
}
