package org.flowverifier.metrology.acoustic;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.uncertainty.Series;

/**
 * Faults in the last rest that its final readings would not show, because they leave a steady but wrong amount behind. Both
 * figures are the error that they can have caused, as a share of the gas in the tank.
 *
 * @param frozenShare how far the pressure should have risen since the gauge stopped following the gas's warming
 * @param stepShare the sudden steps in the pressure, as from a valve that opened briefly
 */
record RestDisturbance(double frozenShare, double stepShare) {
    private static final int MOST_POINTS = 128;

    /** A gauge that shows less than this share of the rise that the frequency implies is not following it. */
    private static final double FOLLOWING_SHARE = 0.1;

    /** A change counts only if it exceeds this many standard deviations of the noise. */
    private static final double SIGMAS = 8;

    /** It must also exceed this many steps of a gauge with a coarse resolution. */
    private static final double RESOLUTION_STEPS = 2.5;

    /** A step in the pressure is measured against the median of so many changes on each side of it. */
    private static final int NEIGHBOURS = 5;

    static RestDisturbance of(SettledRun run, GasState state) {
        TankLog all = Collections.max(
                run.modes().stream().map(one -> one.run().after()).toList(), Comparator.comparingInt(TankLog::size));
        TankLog rest = all.binned(MOST_POINTS);
        double[] pressuresPa = rest.pressuresPa();
        double leastPa = Math.max(
                SIGMAS * Series.noise(rest.timesS(), pressuresPa), RESOLUTION_STEPS * resolutionPa(all.pressuresPa()));
        // Gas that leaves suddenly cools what stays, so the pressure changes by more than the amount does.
        return new RestDisturbance(
                missedRisePa(rest, leastPa) / state.pressurePa(),
                Math.abs(stepsPa(rest.timesS(), pressuresPa, leastPa))
                        / state.pressurePa()
                        * state.cvJPerMolK()
                        / state.cpJPerMolK());
    }

    /** In a shut tank the pressure is proportional to the square of the frequency. */
    private static double missedRisePa(TankLog rest, double leastPa) {
        double[] pressuresPa = rest.pressuresPa();
        double[] frequenciesHz = rest.frequenciesHz();
        int last = pressuresPa.length - 1;
        double widestPa = 0;
        double missedPa = 0;
        for (int i = last - 1; i >= 0; i--) {
            widestPa = Math.max(widestPa, Math.abs(pressuresPa[last] - pressuresPa[i]));
            double expectedPa = pressuresPa[last] * Math.abs(Math.pow(frequenciesHz[last] / frequenciesHz[i], 2) - 1);
            if (expectedPa > leastPa && widestPa < FOLLOWING_SHARE * expectedPa) {
                missedPa = expectedPa;
            }
        }
        return missedPa;
    }

    private static double stepsPa(double[] timesS, double[] pressuresPa, double leastPa) {
        double[] ratesPaPerS = IntStream.range(1, timesS.length)
                .mapToDouble(i -> (pressuresPa[i] - pressuresPa[i - 1]) / (timesS[i] - timesS[i - 1]))
                .toArray();
        double sumPa = 0;
        for (int i = 0; i < ratesPaPerS.length; i++) {
            int from = Math.max(0, i - NEIGHBOURS);
            double usualPaPerS = StatUtils.percentile(
                    ratesPaPerS, from, Math.min(ratesPaPerS.length, i + NEIGHBOURS + 1) - from, 50);
            double stepS = timesS[i + 1] - timesS[i];
            double excessPa = (ratesPaPerS[i] - usualPaPerS) * stepS;
            // The warming is fastest at first, so only a change that is also large beside the usual one is a step.
            if (Math.abs(excessPa) > Math.max(leastPa, Math.abs(usualPaPerS) * stepS)) {
                sumPa += excessPa;
            }
        }
        return sumPa;
    }

    private static double resolutionPa(double[] pressuresPa) {
        double[] levels = Arrays.stream(pressuresPa).distinct().toArray();
        // A gauge that never repeats a reading has a finer resolution than its noise, and one that never changes shows
        // none.
        return levels.length == pressuresPa.length
                ? 0
                : IntStream.range(1, levels.length)
                        .mapToDouble(i -> Math.abs(levels[i] - levels[i - 1]))
                        .min()
                        .orElse(0);
    }
}
