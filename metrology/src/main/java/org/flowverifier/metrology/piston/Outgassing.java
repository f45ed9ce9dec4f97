package org.flowverifier.metrology.piston;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.units.Constants;

/**
 * The outgassing rate: the rate of rise in the evacuated bellows, minus the gauge's zero drift between readings before
 * and after it.
 */
public record Outgassing(Estimate molPerS, Estimate zeroDriftPaPerS) {
    /** The relative short-term repeatability that the paper reports. */
    private static final double REPEATABILITY = 0.1;
    /** This fraction at the start of each phase is skipped, because the valves disturb it. */
    private static final double SKIPPED_SHARE = 0.1;

    private static final int MAX_POINTS = 256;
    /** The fastest flattening that is tried, as the number of the leak's time constants in the whole rise. */
    private static final double FASTEST_FLATTENING = 15;
    /**
     * A result is refused if its uncertainty exceeds both this and a quarter of its value, because it would spoil the
     * lowest flows.
     */
    private static final double USEFUL_MOL_PER_S = 5e-16;

    public static Outgassing of(
            Piston piston, PistonSensors sensors, PistonLog before, PistonLog rise, PistonLog after) {
        LineFit first = zero(before);
        LineFit last = zero(after);
        double betweenS = last.meanX() - first.meanX();
        var driftPaPerS = Estimate.of(
                (last.height().value() - first.height().value()) / betweenS,
                Math.hypot(last.height().standardUncertainty(), first.height().standardUncertainty()) / betweenS);
        PistonLog points = settled(rise);
        double startS = rise.timesS()[0];
        double spanS = rise.durationS();
        double[] shares = Arrays.stream(points.timesS())
                .map(timeS -> (timeS - startS) / spanS)
                .toArray();
        double[] risesPa = points.differencesPa();
        Arrays.setAll(risesPa, i -> risesPa[i] - driftPaPerS.value() * shares[i] * spanS);
        Estimate risePaPerS = startingSlope(shares, risesPa).times(1 / spanS);
        double volumeM3 = piston.volumeM3(StatUtils.mean(points.counts()));
        double paPerS = risePaPerS.value();
        double noisePaPerS = Math.hypot(risePaPerS.standardUncertainty(), driftPaPerS.standardUncertainty());
        if (paPerS < -3 * noisePaPerS) {
            throw new InputException(
                    "The pressure in the shut bellows falls. Pump for longer first, and inspect the variable volume's valve.");
        }
        double share = Math.hypot(
                REPEATABILITY,
                Math.hypot(sensors.differential(), piston.deadVolumeM3().standardUncertainty() / volumeM3));
        Estimate molPerS = Estimate.of(paPerS, Math.hypot(noisePaPerS, share * paPerS))
                .times(volumeM3 / (Constants.GAS_CONSTANT_J_PER_MOL_K * StatUtils.mean(points.wallsK())));
        if (molPerS.standardUncertainty() > Math.max(USEFUL_MOL_PER_S, molPerS.value() / 4)) {
            throw new InputException(
                    "The rise is too small compared with the gauge's noise. Give a longer --duration.");
        }
        return new Outgassing(molPerS, driftPaPerS);
    }

    /**
     * The leak element stays open, so the rise flattens over hours, as 1 - exp(-r t). The initial slope gives the
     * outgassing. A range of r is tried, and the spread of the slopes that fit about as well as the best gives the
     * uncertainty.
     */
    private static Estimate startingSlope(double[] times, double[] risesPa) {
        List<Estimate> slopes = new ArrayList<>();
        List<Double> misfits = new ArrayList<>();
        for (double rate = 1e-3; rate < FASTEST_FLATTENING; rate *= 1.02) {
            double tried = rate;
            LineFit line = LineFit.ordinary(
                    Arrays.stream(times)
                            .map(time -> -Math.expm1(-tried * time) / tried)
                            .toArray(),
                    risesPa);
            slopes.add(line.slope());
            misfits.add(Math.pow(line.height().standardUncertainty(), 2));
        }
        double least = Collections.min(misfits);
        Estimate best = slopes.get(misfits.indexOf(least));
        double spread = IntStream.range(0, slopes.size())
                .filter(i -> misfits.get(i) <= least * (1 + 4.0 / times.length))
                .mapToDouble(i -> Math.abs(slopes.get(i).value() - best.value()) / 2)
                .max()
                .orElseThrow();
        return Estimate.of(best.value(), Math.hypot(best.standardUncertainty(), spread));
    }

    private static LineFit zero(PistonLog log) {
        PistonLog points = settled(log);
        return LineFit.correlated(points.timesS(), points.differencesPa());
    }

    private static PistonLog settled(PistonLog log) {
        if (log.size() < 2 * Stroke.FEWEST_POINTS) {
            throw new InputException(
                    "Outgassing needs readings of the gauge's zero, of the rise, and of the zero again.");
        }
        return log.between(log.timesS()[0] + SKIPPED_SHARE * log.durationS(), Double.POSITIVE_INFINITY)
                .condensed(MAX_POINTS);
    }
}
