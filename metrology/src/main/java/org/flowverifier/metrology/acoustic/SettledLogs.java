package org.flowverifier.metrology.acoustic;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.flowverifier.metrology.acoustic.internal.ModeRun;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.series.Ramp;

/** Finds the flow and its two rests in a log that does not record its valve states. */
final class SettledLogs {
    /** The kinks are sought from this long before the corners of the amount of gas, which are only roughly known. */
    private static final double LEAD_S = 1;

    /** A rest ends where the amount has changed by this share of what the flow took, as it does in a refill or another flow. */
    private static final double RESTING_SHARE = 0.05;

    private SettledLogs() {}

    /** {@code guide} is the whole log of the estimator's own mode. Each of the modes has its whole log as its flowing part. */
    static Optional<SettledRun> find(Resonator resonator, TankLog guide, SettledRun whole) {
        return GasInventory.ifEnough(resonator, guide)
                .flatMap(all -> Ramp.findAll(all.timesS, all.lostMol).stream()
                        .max(Comparator.comparingDouble(Ramp::height))
                        .map(ramp -> split(whole, all, ramp)));
    }

    private static SettledRun split(SettledRun whole, GasInventory all, Ramp ramp) {
        // The line through the ramp's middle meets the two levels nearer to the kinks than the ramp's own corners lie.
        double quarterS = (ramp.cornerS() - ramp.startS()) / 4;
        double earlyS = ramp.startS() + quarterS;
        double lateS = ramp.cornerS() - quarterS;
        double startS = reaches(all, ramp.startValue(), earlyS, ramp.startS() + quarterS / 2);
        double stopS = reaches(all, ramp.startValue() + ramp.height(), lateS, ramp.cornerS() - quarterS / 2);
        double leadS = Math.min(LEAD_S, quarterS / 4);
        double openedS = startS - leadS;
        double shutS = stopS - leadS;
        double fromS = restEnd(all, openedS, ramp.startValue(), -1, ramp.height());
        double toS = restEnd(all, stopS, ramp.startValue() + ramp.height(), 1, ramp.height());
        double settlingS = Math.min(BlowDown.VALVE_SETTLING_S, quarterS);
        return new SettledRun(
                whole.modes().stream()
                        .map(one -> new ModeRun(
                                one.mode(),
                                new BlowDown(
                                        one.run().flowing().between(fromS, openedS),
                                        one.run().flowing().between(startS + settlingS, shutS),
                                        one.run().flowing().between(stopS + BlowDown.VALVE_SETTLING_S, toS),
                                        false)))
                        .toList(),
                whole.pressuresPa().between(fromS, toS),
                openedS,
                shutS,
                whole.gaugeResponseS());
    }

    /** When the line through the amounts at two times reaches a level. */
    private static double reaches(GasInventory all, double levelMol, double oneS, double otherS) {
        UnivariateFunction lostMol = new LinearInterpolator().interpolate(all.timesS, all.lostMol);
        return oneS
                + (levelMol - lostMol.value(oneS)) * (otherS - oneS) / (lostMol.value(otherS) - lostMol.value(oneS));
    }

    /** The far end of a rest. If something else ends it, its last part is left out, where that has already begun. */
    private static double restEnd(GasInventory all, double nearS, double levelMol, int direction, double heightMol) {
        return IntStream.range(0, all.timesS.length)
                .filter(i -> direction * (all.timesS[i] - nearS) > 0
                        && Math.abs(all.lostMol[i] - levelMol) > RESTING_SHARE * heightMol)
                .mapToDouble(i -> Math.abs(all.timesS[i] - nearS))
                .min()
                .stream()
                .map(lengthS -> nearS + direction * 2 * lengthS / 3)
                .findFirst()
                .orElse(direction * Double.POSITIVE_INFINITY);
    }
}
