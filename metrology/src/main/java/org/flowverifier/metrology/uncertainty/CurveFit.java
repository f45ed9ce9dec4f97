package org.flowverifier.metrology.uncertainty;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.ParametricUnivariateFunction;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer.Optimum;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/** Levenberg-Marquardt least squares for any curve. It assumes independent residuals. */
public final class CurveFit {
    private static final int MAX_STEPS = 2000;

    private CurveFit() {}

    /** The curve's parameters, in the order of the starting values. */
    public static List<Estimate> fit(ParametricUnivariateFunction curve, double[] x, double[] y, double... start) {
        Optimum best = new LevenbergMarquardtOptimizer()
                .withCostRelativeTolerance(1e-14)
                .withParameterRelativeTolerance(1e-14)
                .optimize(new LeastSquaresBuilder()
                        .model(
                                p -> Arrays.stream(x)
                                        .map(at -> curve.value(at, p))
                                        .toArray(),
                                p -> Arrays.stream(x)
                                        .mapToObj(at -> curve.gradient(at, p))
                                        .toArray(double[][]::new))
                        .target(y)
                        .start(start)
                        .maxIterations(MAX_STEPS)
                        .maxEvaluations(MAX_STEPS)
                        .build());
        int degrees = x.length - start.length;
        double scatter = best.getCost() / Math.sqrt(degrees);
        // The covariance is computed as inv(R) inv(R)' from the QR decomposition, which avoids the precision lost by
        // inverting J'J.
        RealMatrix triangle =
                new QRDecomposition(best.getJacobian()).getR().getSubMatrix(0, start.length - 1, 0, start.length - 1);
        RealMatrix inverse = MatrixUtils.inverse(triangle);
        return IntStream.range(0, start.length)
                .mapToObj(i -> new Estimate(
                        best.getPoint().getEntry(i),
                        scatter * inverse.getRowVector(i).getNorm(),
                        degrees))
                .toList();
    }
}
