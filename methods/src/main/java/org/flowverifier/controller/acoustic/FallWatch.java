package org.flowverifier.controller.acoustic;

import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.controller.loop.Sample;

/**
 * Checks that the gas leaves, by P / f², since gas that is warming can hold the pressure up. A fast flow is judged every
 * second, because a frozen gauge would let it run past the least pressure.
 */
final class FallWatch {
    private static final double SLOW_WINDOW_S = 20;
    private static final double FAST_WINDOW_S = 1;
    private static final double FAST_SHARE_PER_S = 2e-3;

    private final SimpleRegression slow = new SimpleRegression();
    private final SimpleRegression fast = new SimpleRegression();
    private double slowStartS;
    private double fastStartS;
    private boolean wasFast;

    boolean hasStopped(Sample sample) {
        double amount = Math.log(sample.pressurePa() / Math.pow(sample.channel(AcousticStation.FREQUENCY), 2));
        if (Double.isNaN(amount)) {
            return false;
        }
        slowStartS = slow.getN() == 0 ? sample.timeS() : slowStartS;
        fastStartS = fast.getN() == 0 ? sample.timeS() : fastStartS;
        slow.addData(sample.timeS() - slowStartS, amount);
        fast.addData(sample.timeS() - fastStartS, amount);
        boolean stopped = false;
        if (sample.timeS() - fastStartS >= FAST_WINDOW_S) {
            stopped = fast.getSlope() - 4 * fast.getSlopeStdErr() > (wasFast ? 0 : FAST_SHARE_PER_S);
            wasFast = fast.getSlope() < -3 * FAST_SHARE_PER_S || (wasFast && fast.getSlope() < -FAST_SHARE_PER_S);
            fast.clear();
        }
        if (sample.timeS() - slowStartS >= SLOW_WINDOW_S) {
            stopped |= -slow.getSlope() <= 4 * slow.getSlopeStdErr();
            slow.clear();
        }
        return stopped;
    }
}
