package org.flowverifier.metrology.rateofrise.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.util.MathArrays;
import org.flowverifier.metrology.rateofrise.Chamber;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.rateofrise.Tube;
import org.flowverifier.metrology.rateofrise.Vessel;
import org.flowverifier.metrology.series.Steadiness;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * Analyses how a ramp departs from a straight line: noise, random wander of the flow, curvature, and possibly a step in
 * the flow or a burst of gas.
 */
final class RampShape {
    /**
     * Significance thresholds, in squared standard deviations. A step or a burst is searched for at every point, so its
     * threshold is higher.
     */
    private static final double SIGNIFICANT_BEND = 16;

    private static final double SIGNIFICANT_JUMP = 30;
    /**
     * For a gas that is not known to adsorb, how much better adsorption must explain the curvature than a flow trend
     * does.
     */
    private static final double BETTER_SHAPE = 9;

    private static final double WORTH_FITTING_SIGMAS = 3;
    /** A second fit, to this many block means, sees only the slow wander, which a faster and larger wander can mask. */
    private static final int SLOW_POINTS = 24;

    /** A chamber's gas reaches its steady temperature on time scales between these. */
    private static final double QUICK_TRANSIENT_S = 0.3;

    private static final double SLOW_TRANSIENT_S = 0.8;

    /** With fewer points than this, there are too few degrees of freedom to fit those thermal transients. */
    private static final int MIN_FOR_HEATING = 64;

    /** The ways in which a flow is not steady. */
    enum Kind {
        TREND,
        STEP,
        BURST,
        SWING
    }

    /**
     * @param share as a fraction of the flow, the size of a trend or a step, or the standard deviation of a swing; for
     *     a burst, its gas as a fraction of the gas in the span
     * @param evidence the significance, in squared standard deviations
     */
    record Flaw(Kind kind, double share, double atS, double evidence) {}

    // The places of the candidate regressors in the plain fit. Only a tube has the second.
    private static final int PARABOLA = 0;
    private static final int UPTAKE = 1;

    private final double[] timesS;
    private final double[] amountsMol;
    private final double[] parabola;
    private final double rareAboveShare;
    private final double spanS;
    private final double molPerS;
    private final WanderFit.Feature trend;
    private final Optional<WanderFit.Feature> uptake;
    private final boolean bentByWall;
    private final List<double[]> smooth = new ArrayList<>();
    private final WanderFit plain;
    private final WanderFit fit;

    RampShape(FillAnalysis analysis, Trace points, double[] amountsMol, double[] logPressures) {
        this.amountsMol = amountsMol;
        // An MFC seldom wanders far, so a large wander is unlikely in a run. Nothing is known about the source in a
        // third-party log.
        rareAboveShare =
                analysis.strictness() == Strictness.RUN ? Strictness.RUN.wanderShare : Double.POSITIVE_INFINITY;
        FlowEstimator estimator = analysis.estimator();
        timesS = points.timesS();
        spanS = points.durationS();
        molPerS = LineFit.ordinary(timesS, amountsMol).slope().value();
        parabola = shape(timeS -> spanS / 2 * Math.pow(fromMiddle(timeS), 2));
        plain = new WanderFit(
                timesS,
                amountsMol,
                List.of(),
                rareAboveShare,
                estimator.vessel() instanceof Tube
                        ? List.of(parabola, MathArrays.scale(-1, logPressures))
                        : List.of(parabola));
        trend = analysis.strictness() == Strictness.LOG ? trendAgainstScatter() : plain.candidate(PARABOLA);
        boolean adsorbs = estimator.gas().isPolar() || analysis.wall().showsAdsorption();
        // Adsorption is fitted only in a tube. In a chamber, the gas's heating curves the ramp far more than adsorption
        // does.
        uptake =
                estimator.vessel() instanceof Tube && (adsorbs || plain.wander().seen() || isTrending())
                        ? Optional.of(plain.candidate(UPTAKE))
                        : Optional.empty();
        bentByWall = uptake.filter(found -> found.evidence() > SIGNIFICANT_BEND
                        && found.size().value() > 0
                        && found.size().value() < Adsorption.mostMol(estimator.vessel())
                        && found.evidence()
                                > plain.candidate(PARABOLA).evidence() + (adsorbs ? -SIGNIFICANT_JUMP : BETTER_SHAPE))
                .isPresent();
        if (estimator.vessel() instanceof Chamber && timesS.length >= MIN_FOR_HEATING) {
            // The gas's temperature changes smoothly during the fill, by a law that is not known.
            smooth.addAll(List.of(
                    parabola,
                    logPressures,
                    shape(timeS -> Math.exp((timesS[0] - timeS) / QUICK_TRANSIENT_S)),
                    shape(timeS -> Math.exp((timesS[0] - timeS) / SLOW_TRANSIENT_S))));
        } else if (bentByWall) {
            smooth.addAll(List.of(parabola, logPressures));
        } else if (isTrending()) {
            smooth.add(parabola);
        }
        fit = smooth.isEmpty() ? plain : new WanderFit(timesS, amountsMol, smooth, rareAboveShare);
    }

    /**
     * Tests the curvature against the plain scatter of the points. A log has too few points to distinguish curvature
     * from slow wander, so any significant curvature counts as a trend.
     */
    private WanderFit.Feature trendAgainstScatter() {
        Estimate share = Steadiness.trend(timesS, amountsMol);
        return new WanderFit.Feature(share.times(molPerS), Math.pow(share.relativeUncertainty(), -2));
    }

    private boolean isTrending() {
        return trend.evidence() > SIGNIFICANT_BEND;
    }

    /** Whether curvature was subtracted before the wander was fitted, but is not counted in any other budget term. */
    private boolean hidesBend() {
        return !smooth.isEmpty() && !bentByWall && !isTrending();
    }

    Estimate noiseMolPerS() {
        return fit.noiseMolPerS();
    }

    Wander wander() {
        Wander all = fit.wander();
        if (!all.seen() || timesS.length < 4 * SLOW_POINTS) {
            return all;
        }
        Wander slow = new WanderFit(
                        Series.blockMeans(timesS, SLOW_POINTS),
                        Series.blockMeans(amountsMol, SLOW_POINTS),
                        smooth.stream()
                                .map(shape -> Series.blockMeans(shape, SLOW_POINTS))
                                .toList(),
                        rareAboveShare)
                .wander();
        // An estimate from so few points is noisy, so it is accepted only if it shows twice the variance.
        return slow.seen() && slow.growthMol2PerS() > 2 * all.growthMol2PerS()
                ? new Wander(
                        all.rmsMolPerS(),
                        all.correlationS(),
                        slow.growthMol2PerS(),
                        Math.max(all.slopeMolPerS(), slow.slopeMolPerS()),
                        true)
                : all;
    }

    /** The standard uncertainty that the wander gives to the line's slope. */
    double slopeMolPerS(Wander wander) {
        return Math.max(wander.slopeMolPerS(), hidesBend() ? plain.wander().slopeMolPerS() : 0);
    }

    /**
     * The change in flow from start to end, as a fraction of the mean. It is 0 if it is not significant, or is
     * attributed to adsorption.
     */
    double trendShare() {
        return bentByWall || !isTrending() ? 0 : trend.size().value() / molPerS;
    }

    /** The wall's uptake per factor of e in pressure, if adsorption causes all of the curvature. */
    Optional<Estimate> uptakeMol() {
        return uptake.map(WanderFit.Feature::size);
    }

    /** The same uptake, but only if the ramp curves significantly upward, by no more than adsorption could explain. */
    Uptake clearUptake(Vessel vessel) {
        return uptake.map(found -> found.size().value())
                .filter(mol -> (bentByWall || trendShare() > 0) && mol > 0 && mol < Adsorption.mostMol(vessel))
                .map(mol -> new Uptake(mol, bentByWall))
                .orElse(Uptake.NONE);
    }

    /**
     * Finds a departure that wander does not explain, and that changes the flow in a quarter of the span by more than
     * the fraction {@code allowed}.
     *
     * @param trendAllowed the corresponding limit for a trend, which a chamber's heating can imitate
     * @param wanderAllowed the largest relative standard deviation that counts as normal wander
     */
    Optional<Flaw> flaw(double allowed, double trendAllowed, double wanderAllowed) {
        List<Flaw> flaws = new ArrayList<>();
        jump(Kind.STEP, atS -> shape(timeS -> Math.max(0, timeS - atS)), allowed)
                .ifPresent(flaws::add);
        jump(Kind.BURST, atS -> shape(timeS -> timeS > atS ? spanS : 0), allowed)
                .ifPresent(flaws::add);
        // A linear trend moves the first and last quarters away from the mean by three eighths of its size.
        if (trendShare() != 0 && 3.0 / 8 * lowerBound(trend.size()) / molPerS > trendAllowed) {
            flaws.add(new Flaw(
                    Kind.TREND,
                    trendShare(),
                    timesS[0] + spanS / 2,
                    Math.max(SIGNIFICANT_JUMP, plain.candidate(PARABOLA).evidence())));
        }
        if (flaws.isEmpty()
                && (hidesBend() ? plain : fit).wander().seen()
                && swing().share > Math.max(wanderAllowed, hidesBend() ? trendAllowed : allowed)) {
            flaws.add(swing());
        }
        return flaws.stream().max(Comparator.comparingDouble(Flaw::evidence));
    }

    /** Describes the wander as a flaw, for when it is too large. */
    Flaw swing() {
        double rmsMolPerS = (hidesBend() ? plain : fit).wander().rmsOver(Math.max(1, spanS / timesS.length));
        return new Flaw(Kind.SWING, rmsMolPerS / molPerS, timesS[0] + spanS / 2, SIGNIFICANT_JUMP);
    }

    private Optional<Flaw> jump(Kind kind, DoubleFunction<double[]> shapeAt, double allowed) {
        OptionalInt index = fit.likeliest(i -> shapeAt.apply(timesS[i]), 1, timesS.length - 2, WORTH_FITTING_SIGMAS);
        if (index.isEmpty()) {
            return Optional.empty();
        }
        double atS = timesS[index.getAsInt()];
        WanderFit.Feature found = fit.feature(shapeAt.apply(atS));
        double shorterSide = 0.5 - Math.abs(fromMiddle(atS));
        double inAQuarter = kind == Kind.BURST ? 4 : Math.min(1, 4 * shorterSide) * (1 - shorterSide);
        if (found.evidence() <= SIGNIFICANT_JUMP || inAQuarter * lowerBound(found.size()) / molPerS <= allowed) {
            return Optional.empty();
        }
        // A trend's significance comes from fitting it alone, so a competing step or burst is also fitted alone.
        WanderFit.Feature rival = isTrending() && smooth.size() == 1 ? plain.feature(shapeAt.apply(atS)) : found;
        return Optional.of(
                new Flaw(kind, rival.size().value() / molPerS, atS, Math.max(SIGNIFICANT_BEND, rival.evidence())));
    }

    /** The lower bound of the magnitude, at two standard uncertainties. */
    private static double lowerBound(Estimate size) {
        return Math.abs(size.value()) - 2 * size.standardUncertainty();
    }

    /** The position within the span, from -0.5 at the start to 0.5 at the end. */
    private double fromMiddle(double timeS) {
        return (timeS - timesS[0]) / spanS - 0.5;
    }

    private double[] shape(DoubleUnaryOperator ofTime) {
        return Arrays.stream(timesS).map(ofTime).toArray();
    }
}
