package org.flowverifier.simulator.rateofrise;

import java.util.Arrays;

/**
 * How the gas is spread along a tube that is filled and pumped at one end: Poiseuille flow with slip between evenly
 * spaced nodes, stepped implicitly. Each node holds its pressure over the tube's mean.
 */
final class AxialProfile {
    private static final int INTERVALS = 20;

    private final double[] ratios = new double[INTERVALS + 1];
    private final double[] onward = new double[INTERVALS + 1];

    AxialProfile() {
        level();
    }

    void level() {
        Arrays.fill(ratios, 1);
    }

    /** The pressure over the tube's mean pressure, at this share of the length from the inlet. */
    double ratioAt(double share) {
        int node = Math.min(INTERVALS - 1, (int) (share * INTERVALS));
        return ratios[node] + (share * INTERVALS - node) * (ratios[node + 1] - ratios[node]);
    }

    /**
     * One step. Amounts are shares of the gas that the tube held before it.
     *
     * @param entering what comes in at the first node
     * @param pumping the volume that the pump sweeps from the first node, over the tube's
     * @param viscous the diffusivity at the mean pressure, times the step's duration, over the length squared
     * @param slipping the same quantity for the extra flow due to slip at the wall
     * @return what the tube holds afterwards
     */
    double step(double entering, double pumping, double viscous, double slipping) {
        // The Thomas algorithm. The forward sweep overwrites each ratio once its link to the next has been found.
        double backward = 0;
        for (int i = 0; i <= INTERVALS; i++) {
            double forward = i == INTERVALS ? 0 : INTERVALS * (viscous * (ratios[i] + ratios[i + 1]) / 2 + slipping);
            double pivot = width(i) + forward + (i == 0 ? pumping : backward * (1 - onward[i - 1]));
            ratios[i] = (width(i) * ratios[i] + (i == 0 ? entering : backward * ratios[i - 1])) / pivot;
            onward[i] = forward / pivot;
            backward = forward;
        }
        double held = width(INTERVALS) * ratios[INTERVALS];
        for (int i = INTERVALS - 1; i >= 0; i--) {
            ratios[i] += onward[i] * ratios[i + 1];
            held += width(i) * ratios[i];
        }
        // A sudden draw can ask the first nodes for more than they hold. The rest of the tube then gives it.
        double mean = 0;
        for (int i = 0; i <= INTERVALS; i++) {
            ratios[i] = Math.max(0, ratios[i]);
            mean += width(i) * ratios[i];
        }
        for (int i = 0; i <= INTERVALS; i++) {
            ratios[i] /= mean;
        }
        return held;
    }

    private static double width(int node) {
        return (node == 0 || node == INTERVALS ? 0.5 : 1.0) / INTERVALS;
    }
}
