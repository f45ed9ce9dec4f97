package org.flowverifier.metrology.rateofrise.internal;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.uncertainty.Budget;

/**
 * Chooses how much of the start of a fill is excluded from the fit.
 *
 * @param wholeS the duration of the longest possible span
 * @param unknownBend given the fraction of that span that is excluded, how much the uncertain part of the viscous drop
 *     may curve the rest
 */
record SpanChoice(double wholeS, DoubleUnaryOperator unknownBend, Fitter fitter) {
    /** Fractions of the span that may be excluded because an MFC or its line settles later than the gas does. */
    private static final List<Double> LATE_STARTS = List.of(1.0 / 32, 1.0 / 16, 1.0 / 8, 1.0 / 4);
    /** Fractions that may be excluded to avoid low pressures, where the viscous drop and adsorption matter most. */
    private static final List<Double> STARTS = List.of(0.0, 1.0 / 16, 1.0 / 4, 1.0 / 2);
    /**
     * Limits on the unknown curvature. A large flaw is still detectable at the first. The second is about the expanded
     * uncertainty of the best rig.
     */
    private static final double COARSE_BEND = 0.01;

    private static final double FINE_BEND = 4e-4;
    /**
     * A start at higher pressure is tried while the low-pressure terms exceed this fraction of the combined
     * uncertainty.
     */
    private static final double WORTH_TRYING_SHARE = 0.25;
    /** A shorter span is chosen only if it reduces the uncertainty to this fraction. */
    private static final double WORTH_TAKING_SHARE = 0.98;

    /**
     * A flow counts as having settled late if a later start reduces its unsteadiness to this fraction. Otherwise a slow
     * wander merely happened to be calm for a while.
     */
    private static final double SETTLED_SHARE = 0.5;

    /** Fits the span without the given fraction at its start. */
    interface Fitter {
        FillResult leavingOut(double share, Strictness strictness, Uptake known);
    }

    FillResult best(Strictness strictness, boolean mayStartLate, boolean mayStartHigher) {
        // The viscous drop can hide a flaw or imitate one. Steadiness is therefore checked twice: over a wide span, and
        // then over the part where the drop is negligible.
        double share = mayStartHigher ? firstBelow(COARSE_BEND) : 0;
        FillResult judged = fitter.leavingOut(share, strictness, Uptake.NONE);
        double fine = mayStartHigher ? firstBelow(Math.max(FINE_BEND, strictness.departureShare)) : 0;
        if (judged.unsteadiness() == 0 && fine > share) {
            share = fine;
            judged = fitter.leavingOut(share, strictness, judged.uptake());
        }
        if (judged.unsteadiness() == 0) {
            return mayStartHigher ? narrowest(judged, share, 0, strictness) : judged;
        }
        for (double late : mayStartLate ? LATE_STARTS : List.<Double>of()) {
            FillResult later = late > share ? fitter.leavingOut(late, strictness, judged.uptake()) : judged;
            if (later.isValid() && isStraight(later, strictness) && spread(later) < SETTLED_SHARE * spread(judged)) {
                return (mayStartHigher ? narrowest(later, late, late, strictness) : later)
                        .withWarning("The flow settled late, so " + Words.digits(late * wholeS, 2)
                                + " s more were left out at the start.");
            }
        }
        return judged;
    }

    private double firstBelow(double bend) {
        return STARTS.stream()
                .filter(share -> unknownBend.applyAsDouble(share) < bend)
                .findFirst()
                .orElse(STARTS.get(STARTS.size() - 1));
    }

    private static double spread(FillResult result) {
        return result.flow()
                .orElseThrow()
                .only(Terms.FIT, Terms.WANDER, Terms.TREND)
                .standardUncertainty();
    }

    /** Curvature is harder to detect in a shorter span, so the remainder of a log must be shown to be straight. */
    private static boolean isStraight(FillResult later, Strictness strictness) {
        Budget flow = later.flow().orElseThrow();
        return strictness == Strictness.RUN
                || flow.only(Terms.WANDER, Terms.TREND).standardUncertainty()
                        < strictness.departureShare * flow.value();
    }

    private FillResult narrowest(FillResult judged, double judgedShare, double leastShare, Strictness strictness) {
        FillResult best = judged;
        for (double share : STARTS) {
            boolean longer = share < judgedShare;
            if (share >= leastShare && share != judgedShare && (longer || isWorthRaising(best))) {
                FillResult other = fitter.leavingOut(share, strictness, judged.uptake());
                // If the low pressures are harmless, the longer span is used, so that the choice does not depend on
                // random noise.
                boolean harmless = longer && best.equals(judged) && !isWorthRaising(other);
                if (other.isValid()
                        && (harmless || other.expandedShare() < WORTH_TAKING_SHARE * best.expandedShare())) {
                    best = other;
                }
            }
        }
        return best;
    }

    private static boolean isWorthRaising(FillResult result) {
        return result.flow()
                .filter(flow -> flow.only(Terms.lowPressure()).standardUncertainty()
                        > WORTH_TRYING_SHARE * flow.standardUncertainty())
                .isPresent();
    }
}
