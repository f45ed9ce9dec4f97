package org.flowverifier.metrology.rateofrise.internal;

/**
 * The Kalman filter for an amount of gas that is measured with white noise of variance 1, and whose flow wanders about
 * zero as a first-order (Ornstein-Uhlenbeck) process. Its scaled innovations are independent, so ordinary least squares
 * on the filtered series is generalised least squares on the originals.
 */
final class WhiteningFilter {
    /** The state transition for each interval. It depends only on the correlation time, so filters can share it. */
    static final class Transitions {
        private final double correlationS;
        /** The length of each interval, in correlation times. */
        private final double[] intervals;
        /** The fraction of the flow's deviation that remains after each interval. */
        private final double[] kept;

        Transitions(double[] timesS, double correlationS) {
            this.correlationS = correlationS;
            kept = new double[timesS.length];
            kept[0] = 1;
            intervals = new double[timesS.length];
            for (int i = 1; i < timesS.length; i++) {
                intervals[i] = (timesS[i] - timesS[i - 1]) / correlationS;
                kept[i] = Math.exp(-intervals[i]);
            }
        }
    }

    private final Transitions steps;
    private final double[] amountGains;
    private final double[] flowGains;
    private final double[] scales;
    private final double logDeterminant;

    /** The flow's variance is in units of the noise's variance per second squared. */
    WhiteningFilter(Transitions steps, double flowVariance) {
        this.steps = steps;
        int count = steps.kept.length;
        amountGains = new double[count];
        flowGains = new double[count];
        scales = new double[count];
        double tau = steps.correlationS;
        double amount = 0;
        double cross = 0;
        double flow = flowVariance;
        double logs = 0;
        double product = 1;
        for (int i = 0; i < count; i++) {
            double kept = steps.kept[i];
            double carriedS = tau * (1 - kept);
            amount += carriedS * (2 * cross + carriedS * flow)
                    + flowVariance * tau * tau * Math.max(0, 2 * steps.intervals[i] - (1 - kept) * (3 - kept));
            cross = kept * (cross + carriedS * flow) + flowVariance * carriedS * (1 - kept);
            flow = kept * kept * flow + flowVariance * (1 - kept * kept);
            double innovation = amount + 1;
            amountGains[i] = amount / innovation;
            flowGains[i] = cross / innovation;
            scales[i] = 1 / Math.sqrt(innovation);
            flow -= cross * flowGains[i];
            cross = flowGains[i];
            amount = amountGains[i];
            // The factors are multiplied up first, because a logarithm for each point would dominate the computing
            // time.
            product *= innovation;
            if (product > 1e200) {
                logs += Math.log(product);
                product = 1;
            }
        }
        logDeterminant = logs + Math.log(product);
    }

    /** The log determinant of the readings' covariance matrix. */
    double logDeterminant() {
        return logDeterminant;
    }

    double[] whiten(double[] series) {
        double[] white = new double[series.length];
        double amount = 0;
        double flow = 0;
        for (int i = 0; i < series.length; i++) {
            amount += steps.correlationS * (1 - steps.kept[i]) * flow;
            double innovation = series[i] - amount;
            amount += amountGains[i] * innovation;
            flow = steps.kept[i] * flow + flowGains[i] * innovation;
            white[i] = innovation * scales[i];
        }
        return white;
    }
}
