package org.flowverifier.metrology.rateofrise;

import java.util.List;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.Series;
import org.flowverifier.metrology.units.Constants;

/** The temperature rise of a chamber's gas above its wall, as a function of the flow. */
public interface RiseCurve {
    /**
     * Nitrogen in the 2.83 L chamber of Zhang, Gao, Xu, Zhang, Zhou, Zhang and Hu, "Dynamic Temperature Prediction for the Charging
     * Process of the Fixed Chamber". They found flows within 0.5 %, which is taken as twice the standard uncertainty.
     */
    RiseCurve ZHANG = new RiseCurve() {
        @Override
        public Estimate riseK(double flowMolPerS) {
            double sccm = Math.max(0, Math.min(3000, flowMolPerS / Constants.MOL_PER_S_PER_SCCM));
            double riseK = sccm <= 275
                    ? 0.0079 * sccm + 0.0345
                    : sccm < 325
                            ? 2.207 + (2.779 - 2.207) * (sccm - 275) / 50
                            : ((1.38e-10 * sccm - 1.4e-6) * sccm + 0.00539) * sccm + 1.17;
            return Estimate.of(riseK, 0.0025 * 296);
        }

        @Override
        public boolean covers(double flowMolPerS) {
            double sccm = flowMolPerS / Constants.MOL_PER_S_PER_SCCM;
            return sccm >= 5 / REACH && sccm <= 2850 * REACH;
        }
    };

    /** A curve may be used this factor beyond its ends, because no MFC delivers exactly its setpoint. */
    double REACH = 1.05;

    /** Returns a value even outside the curve's range, so that an iteration can pass through such flows. */
    Estimate riseK(double flowMolPerS);

    boolean covers(double flowMolPerS);

    /** See {@link Heating#wanderK}. */
    default double wanderK() {
        return 0;
    }

    /** The same temperature rise at every flow. */
    record Fixed(Estimate valueK, double wanderK) implements RiseCurve {
        @Override
        public Estimate riseK(double flowMolPerS) {
            return valueK;
        }

        @Override
        public boolean covers(double flowMolPerS) {
            return true;
        }
    }

    /**
     * Interpolates linearly between points in rising order of flow. Beyond the ends, the rise is proportional to the
     * flow. The curve does not cover the gap between two points whose flows differ by more than the factor {@code
     * widestStep}.
     */
    record Table(List<Point> points, double widestStep) implements RiseCurve {
        /**
         * How far the true curve may depart from a straight line between two points that are a factor of e apart, as a
         * fraction of the rise.
         */
        private static final double BOW_SHARE = 0.05;

        public record Point(double flowMolPerS, Estimate riseK) {}

        @Override
        public Estimate riseK(double flowMolPerS) {
            double[] flows = points.stream().mapToDouble(Point::flowMolPerS).toArray();
            double heldMolPerS = Math.max(flows[0], Math.min(flows[flows.length - 1], flowMolPerS));
            double beyond = Math.max(0, Math.min(2, flowMolPerS / heldMolPerS));
            double riseK = beyond
                    * Series.interpolated(
                            flows,
                            points.stream()
                                    .mapToDouble(point -> point.riseK.value())
                                    .toArray(),
                            flowMolPerS);
            double bow = Math.log(heldMolPerS / below(heldMolPerS)) * Math.log(above(heldMolPerS) / heldMolPerS);
            return Estimate.of(
                    riseK,
                    Math.hypot(
                            Series.interpolated(
                                    flows,
                                    points.stream()
                                            .mapToDouble(point -> point.riseK.standardUncertainty())
                                            .toArray(),
                                    flowMolPerS),
                            riseK * (4 * BOW_SHARE * bow + Math.abs(beyond - 1) / 3)));
        }

        @Override
        public boolean covers(double flowMolPerS) {
            double low = below(flowMolPerS);
            double high = above(flowMolPerS);
            return flowMolPerS <= REACH * low
                    || flowMolPerS >= high / REACH
                    || (low > 0 && Double.isFinite(high) && high <= widestStep * REACH * low);
        }

        private double below(double flowMolPerS) {
            return points.stream()
                    .mapToDouble(Point::flowMolPerS)
                    .filter(flow -> flow <= flowMolPerS)
                    .max()
                    .orElse(0);
        }

        private double above(double flowMolPerS) {
            return points.stream()
                    .mapToDouble(Point::flowMolPerS)
                    .filter(flow -> flow >= flowMolPerS)
                    .min()
                    .orElse(Double.POSITIVE_INFINITY);
        }
    }
}
