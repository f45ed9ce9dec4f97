package org.flowverifier.metrology.piston;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/**
 * The dead volume, measured by moving the piston in a triangle wave (Eq. 15).
 *
 * @param scatterM3 the standard error of the mean, from the scatter between cycles alone
 */
public record DeadVolume(Estimate volumeM3, double scatterM3, int cycles) {
    private static final int MIN_CYCLES = 2;
    private static final int MIN_POINTS_IN_A_LEG = 5;
    /**
     * The start of each leg is skipped because of backlash and the gauge's lag, and the end because of the next
     * reversal.
     */
    private static final double SKIPPED_SHARE = 0.2;

    private static final double LARGEST_SCATTER = 0.01;

    public static DeadVolume of(Gas gas, Piston piston, PistonSensors sensors, PistonLog log, double zeroPa) {
        List<PistonLog> legs = legs(log);
        double[] volumesM3 = IntStream.range(0, legs.size() / 2)
                .mapToDouble(i -> fit(gas, piston, legs.subList(2 * i, 2 * i + 2), zeroPa))
                .toArray();
        if (volumesM3.length < MIN_CYCLES) {
            throw new InputException(
                    "The piston must go in and out " + MIN_CYCLES + " times or more, with several readings each way.");
        }
        double meanM3 = StatUtils.mean(volumesM3);
        double scatterM3 = Math.sqrt(StatUtils.variance(volumesM3) / volumesM3.length);
        // A leaking valve looks like a much larger volume.
        if (!(scatterM3 < LARGEST_SCATTER * meanM3
                && Math.abs(Math.log(meanM3 / piston.deadVolumeM3().value())) < Math.log(2))) {
            throw new InputException(
                    "The pressure does not follow the piston as it would in a closed volume of about dead_volume. Inspect the variable volume's valve and the differential gauge, or fill to a higher pressure.");
        }
        double scale = DoubleStream.of(
                        sensors.differential(),
                        sensors.gaugeShare(log.meanPressurePa()),
                        piston.pitchM().relativeUncertainty(),
                        2 * piston.diameterM().relativeUncertainty(),
                        piston.oilShare().standardUncertainty())
                .reduce(0, Math::hypot);
        return new DeadVolume(
                Estimate.of(meanM3, Math.hypot(scatterM3, scale * (meanM3 + piston.travelM3()))),
                scatterM3,
                volumesM3.length);
    }

    /**
     * The bellows' compliance, which is the decrease in dead volume per pascal of oil pressure. The gauge's relative
     * uncertainty is common to all the volumes.
     */
    public static Estimate complianceM3PerPa(double[] oilPa, double[] volumesM3, double gaugeShare) {
        if (Arrays.stream(oilPa).distinct().count() < 3) {
            throw new InputException(
                    "The compliance needs dead volumes at three oil pressures or more. Run at each: flowverifier calibrate dead-volume --oil-pressure P");
        }
        Estimate slope = LineFit.ordinary(oilPa, volumesM3).slope();
        if (!(-slope.value() > 3 * slope.standardUncertainty())) {
            throw new InputException(
                    "The dead volume does not fall clearly as the oil's pressure rises. Check the pressures, or spread them wider.");
        }
        return Estimate.of(-slope.value(), Math.hypot(slope.standardUncertainty(), gaugeShare * slope.value()));
    }

    /**
     * Fits the molar volume as (dead volume + displaced volume) / n. Two further terms absorb the loss of gas and the
     * backlash.
     */
    private static double fit(Gas gas, Piston piston, List<PistonLog> cycle, double zeroPa) {
        List<double[]> terms = new ArrayList<>();
        DoubleStream.Builder molarVolumes = DoubleStream.builder();
        double turnS = cycle.get(1).timesS()[0];
        double unitMolPerM3 = cycle.get(0).densitiesMolPerM3(gas, zeroPa)[0];
        for (int leg = 0; leg < 2; leg++) {
            double[] timesS = cycle.get(leg).timesS();
            double[] counts = cycle.get(leg).counts();
            for (int i = 0; i < timesS.length; i++) {
                terms.add(new double[] {
                    piston.volumeM3(counts[i]) / piston.deadVolumeM3().value() - 1, timesS[i] - turnS, leg - 0.5
                });
            }
            Arrays.stream(cycle.get(leg).densitiesMolPerM3(gas, zeroPa))
                    .map(density -> unitMolPerM3 / density)
                    .forEach(molarVolumes);
        }
        var regression = new OLSMultipleLinearRegression();
        regression.newSampleData(molarVolumes.build().toArray(), terms.toArray(double[][]::new));
        double[] found = regression.estimateRegressionParameters();
        return found[0] / found[1] * piston.deadVolumeM3().value();
    }

    /**
     * The middle part of each leg, in which the piston moves in one direction. Consecutive legs have opposite
     * directions.
     */
    private static List<PistonLog> legs(PistonLog log) {
        double[] timesS = log.timesS();
        double[] counts = log.counts();
        List<PistonLog> legs = new ArrayList<>();
        double lastWay = 0;
        for (int first = 0, i = 1; i < counts.length; i++) {
            double way = Math.signum(counts[first + 1] - counts[first]);
            if (i == counts.length - 1 || Math.signum(counts[i + 1] - counts[i]) != way) {
                double skippedS = SKIPPED_SHARE * (timesS[i] - timesS[first]);
                PistonLog leg = log.between(timesS[first] + skippedS, timesS[i] - skippedS / 4);
                if (way != 0 && way != lastWay && leg.size() >= MIN_POINTS_IN_A_LEG) {
                    legs.add(leg);
                    lastWay = way;
                }
                first = i;
            }
        }
        return legs;
    }
}
