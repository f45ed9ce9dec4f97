package org.flowverifier.controller.acoustic;

import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.controller.loop.Sample;

/**
 * Checks that gas is leaving the tank. It follows P / f², which is proportional to the amount of gas, because gas that is warming
 * can hold the pressure up. A fast flow is judged every second, because a frozen gauge would let it run past min_pressure.
 */
final class OutflowMonitor {
    /** Long enough for the smallest flow to show. */
    private static final double SLOW_WINDOW_S = 20;
    /** Even the fastest flow takes little of the gas in this time. */
    private static final double FAST_WINDOW_S = 1;
    /** A change at this rate is clear within one fast window. */
    private static final double FAST_SHARE_PER_S = 2e-3;
    /** A flow counts as fast from so many times that rate, and until it drops below the rate itself. */
    private static final double FAST_HYSTERESIS = 3;
    /** A slope counts only if it exceeds so many standard errors. */
    private static final double SIGMAS = 4;

    private final SimpleRegression slow = new SimpleRegression();
    private final SimpleRegression fast = new SimpleRegression();
    private double slowStartS;
    private double fastStartS;
    private boolean wasFast;

    /** Forgets the windows so far, because the next frequencies are those of another mode. */
    void restart() {
        slow.clear();
        fast.clear();
    }

    boolean hasStopped(Sample sample, double hertz) {
        double amount = Math.log(sample.pressurePa() / (hertz * hertz));
        if (Double.isNaN(amount)) {
            return false;
        }
        slowStartS = slow.getN() == 0 ? sample.timeS() : slowStartS;
        fastStartS = fast.getN() == 0 ? sample.timeS() : fastStartS;
        slow.addData(sample.timeS() - slowStartS, amount);
        fast.addData(sample.timeS() - fastStartS, amount);
        boolean stopped = false;
        if (sample.timeS() - fastStartS >= FAST_WINDOW_S) {
            stopped = fast.getSlope() - SIGMAS * fast.getSlopeStdErr() > (wasFast ? 0 : FAST_SHARE_PER_S);
            wasFast = fast.getSlope() < -FAST_HYSTERESIS * FAST_SHARE_PER_S
                    || (wasFast && fast.getSlope() < -FAST_SHARE_PER_S);
            fast.clear();
        }
        if (sample.timeS() - slowStartS >= SLOW_WINDOW_S) {
            stopped |= -slow.getSlope() <= SIGMAS * slow.getSlopeStdErr();
            slow.clear();
        }
        return stopped;
    }
}
