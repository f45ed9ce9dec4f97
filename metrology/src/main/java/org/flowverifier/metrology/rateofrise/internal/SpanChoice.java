package org.flowverifier.metrology.rateofrise.internal;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.uncertainty.Budget;

/**
 * Chooses how much of a fill's start is left out of its fit.
 *
 * @param wholeS the longest span
 * @param unknownBend by the share of that span that is left out, how far the viscous drop may bend the rest
 */
record SpanChoice(double wholeS, DoubleUnaryOperator unknownBend, Fitter fitter) {
    /** An MFC or its line may settle later than the gas does. These shares of the span may go to that. */
    private static final List<Double> LATE_STARTS = List.of(1.0 / 32, 1.0 / 16, 1.0 / 8, 1.0 / 4);
    /** And these to the low pressures, where the viscous drop and the wall matter most. */
    private static final List<Double> STARTS = List.of(0.0, 1.0 / 16, 1.0 / 4, 1.0 / 2);
    /** A large flaw shows past a bend of the first size. The second is about the expanded uncertainty of the best rig. */
    private static final double COARSE_BEND = 0.01;

    private static final double FINE_BEND = 4e-4;
    /** A higher start is tried while the terms that it lowers have this share of the uncertainty. */
    private static final double WORTH_TRYING_SHARE = 0.25;
    /** A shorter span is taken only if it lowers the uncertainty to this share. */
    private static final double WORTH_TAKING_SHARE = 0.98;

    /** A flow has settled if it is then this much steadier. Otherwise a slow wander was merely calm for a while. */
    private static final double SETTLED_SHARE = 0.5;

    /** Fits what is left after a share of the span. */
    interface Fitter {
        FillResult leavingOut(double share, Strictness judge, Uptake known);
    }

    FillResult best(Strictness judge, boolean mayStartLate, boolean mayStartHigher) {
        // The viscous drop can hide a flaw or feign one, so steadiness is judged twice: widely, then where the drop is
        // harmless.
        double share = mayStartHigher ? firstBelow(COARSE_BEND) : 0;
        FillResult judged = fitter.leavingOut(share, judge, Uptake.NONE);
        double fine = mayStartHigher ? firstBelow(Math.max(FINE_BEND, judge.departureShare)) : 0;
        if (judged.unsteadiness() == 0 && fine > share) {
            share = fine;
            judged = fitter.leavingOut(share, judge, judged.uptake());
        }
        if (judged.unsteadiness() == 0) {
            return mayStartHigher ? narrowest(judged, share, 0, judge) : judged;
        }
        for (double late : mayStartLate ? LATE_STARTS : List.<Double>of()) {
            FillResult later = late > share ? fitter.leavingOut(late, judge, judged.uptake()) : judged;
            if (later.isValid() && isStraight(later, judge) && spread(later) < SETTLED_SHARE * spread(judged)) {
                return (mayStartHigher ? narrowest(later, late, late, judge) : later)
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

    /** A shorter span also has less power to show a bend, so a log must really be straight there. */
    private static boolean isStraight(FillResult later, Strictness judge) {
        Budget flow = later.flow().orElseThrow();
        return judge == Strictness.RUN
                || flow.only(Terms.WANDER, Terms.TREND).standardUncertainty() < judge.departureShare * flow.value();
    }

    private FillResult narrowest(FillResult judged, double judgedShare, double leastShare, Strictness judge) {
        FillResult best = judged;
        for (double share : STARTS) {
            boolean longer = share < judgedShare;
            if (share >= leastShare && share != judgedShare && (longer || isWorthRaising(best))) {
                FillResult other = fitter.leavingOut(share, judge, judged.uptake());
                // Where the low pressures do no harm the longer span is taken, so that luck with the noise does not
                // choose.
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
