package org.flowverifier.controller.procedure.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * A rough flow to show while a run goes on: the slope of an amount of gas against time. It has none of the result's
 * corrections, and no result uses it. The estimator's thread feeds it, and any thread may read it.
 */
public final class RunningFlow {
    private static final double SHORTEST_INTERVAL_S = 0.1;

    /** Points become rarer as the span grows, so that their number stays small however long it lasts. */
    private static final double INTERVAL_SHARE = 0.01;

    private static final int FEWEST_POINTS = 10;

    /** A slope with a larger relative standard error is not shown, since noise may be most of it. */
    private static final double LARGEST_ERROR_SHARE = 0.02;

    private record Point(double timeS, double amountMol) {}

    private final Deque<Point> points = new ArrayDeque<>();
    private double startS;
    private volatile double molPerS = Double.NaN;

    /** Takes a reading during the flow. The amount is computed only if it is needed. */
    public void add(double timeS, DoubleSupplier amountMol) {
        if (points.isEmpty()) {
            startS = timeS;
        } else if (timeS - points.getLast().timeS < Math.max(SHORTEST_INTERVAL_S, INTERVAL_SHARE * (timeS - startS))) {
            return;
        }
        points.add(new Point(timeS, amountMol.getAsDouble()));
        // Only the later half is fitted, because the gas's temperature is still settling at the start.
        while (points.getFirst().timeS < (startS + timeS) / 2) {
            points.remove();
        }
        var line = new SimpleRegression();
        points.forEach(point -> line.addData(point.timeS, point.amountMol));
        if (points.size() >= FEWEST_POINTS && line.getSlopeStdErr() < LARGEST_ERROR_SHARE * Math.abs(line.getSlope())) {
            molPerS = line.getSlope();
        }
    }

    /** The flow has stopped. Its last estimate stands until a later span gives another. */
    public void pause() {
        points.clear();
    }

    public OptionalDouble molPerS() {
        double latest = molPerS;
        return Double.isNaN(latest) ? OptionalDouble.empty() : OptionalDouble.of(latest);
    }
}
