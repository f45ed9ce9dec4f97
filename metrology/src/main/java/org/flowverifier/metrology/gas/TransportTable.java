package org.flowverifier.metrology.gas;

import java.util.List;

/** Conductivity or viscosity along isotherms. A row is a temperature, then pairs of pressure and value. */
record TransportTable(List<double[]> isotherms) {
    /** Up to this pressure its effect is only about 1 %, so a table for the dilute gas is sufficient. */
    private static final double DILUTE_LIMIT_PA = 200e3;

    /**
     * Interpolates linearly inside the table. Outside its temperatures it uses a power law, which cannot become
     * negative.
     */
    double at(double pressurePa, double temperatureK) {
        int upper = upperIsotherm(temperatureK);
        double[] cold = isotherms.get(upper - 1);
        double[] warm = isotherms.get(upper);
        double coldValue = along(cold, pressurePa);
        double warmValue = along(warm, pressurePa);
        if (temperatureK >= cold[0] && temperatureK <= warm[0]) {
            return coldValue + (warmValue - coldValue) * (temperatureK - cold[0]) / (warm[0] - cold[0]);
        }
        double exponent = Math.log(warm[2] / cold[2]) / Math.log(warm[0] / cold[0]);
        return temperatureK < cold[0]
                ? coldValue * Math.pow(temperatureK / cold[0], exponent)
                : warmValue * Math.pow(temperatureK / warm[0], exponent);
    }

    boolean covers(double pressurePa, double temperatureK) {
        int upper = upperIsotherm(temperatureK);
        double[] warm = isotherms.get(upper);
        return temperatureK >= isotherms.get(upper - 1)[0]
                && temperatureK <= warm[0]
                && pressurePa <= Math.max(DILUTE_LIMIT_PA, warm[warm.length - 2]);
    }

    private int upperIsotherm(double temperatureK) {
        int upper = 1;
        while (upper < isotherms.size() - 1 && isotherms.get(upper)[0] < temperatureK) {
            upper++;
        }
        return upper;
    }

    private static double along(double[] row, double pressurePa) {
        if (row.length == 3) {
            return row[2];
        }
        int next = 3;
        while (next < row.length - 2 && row[next] < pressurePa) {
            next += 2;
        }
        double share = (pressurePa - row[next - 2]) / (row[next] - row[next - 2]);
        return row[next - 1] + share * (row[next + 1] - row[next - 1]);
    }
}
