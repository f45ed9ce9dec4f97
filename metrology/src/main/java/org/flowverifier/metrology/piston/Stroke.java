package org.flowverifier.metrology.piston;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.units.Constants;

/**
 * One stroke of the piston at constant pressure. The loss is the rate at which the amount of gas falls. The volume,
 * pressure and temperature terms split that loss by its causes (Eqs. 5 to 8), using the equation of state's derivatives
 * for the virial corrections.
 *
 * @param differenceMolPerS the part of the pressure term that the differential gauge measured
 * @param partingMolPerS the temperature term that corresponds to the rate at which the thermometers drift apart
 * @param controlShare the rms pressure difference, as a fraction of the pressure
 * @param lostMol the amount of gas that has left, as a function of time
 */
public record Stroke(
        GasState state,
        double volumeM3,
        double spreadK,
        double counts,
        Estimate lossMolPerS,
        double volumeMolPerS,
        double pressureMolPerS,
        double temperatureMolPerS,
        double differenceMolPerS,
        double partingMolPerS,
        double controlShare,
        Columns lostMol) {
    public static final int FEWEST_POINTS = 6;
    private static final int MAX_POINTS = 1024;

    /** {@code zeroPa} is the differential gauge's reading when the two pressures are equal. */
    public static Stroke of(Gas gas, Piston piston, PistonLog log, double zeroPa) {
        PistonLog points = log.condensed(MAX_POINTS);
        double[] timesS = points.timesS();
        double[] counts = points.counts();
        double[] volumesM3 = Arrays.stream(counts).map(piston::volumeM3).toArray();
        double[] densities = points.densitiesMolPerM3(gas, zeroPa);
        var lostMol = new Columns(2);
        for (int i = 0; i < timesS.length; i++) {
            lostMol.add(timesS[i], densities[0] * volumesM3[0] - densities[i] * volumesM3[i]);
        }
        GasState state = gas.at(points.meanPressurePa() - zeroPa, StatUtils.mean(points.wallsK()));
        double volumeM3 = StatUtils.mean(volumesM3);
        double molPerPa = volumeM3 / (Constants.GAS_CONSTANT_J_PER_MOL_K * state.temperatureK() * state.stiffness());
        double molPerK = -volumeM3 * state.densityMolPerM3() * state.relativeExpansivity() / state.temperatureK();
        ToDoubleFunction<double[]> fall =
                values -> -LineFit.ordinary(timesS, values).slope().value();
        double squaresPa2 = Arrays.stream(log.differencesPa())
                .map(pa -> (pa - zeroPa) * (pa - zeroPa))
                .sum();
        return new Stroke(
                state,
                volumeM3,
                points.meanSpreadK(),
                counts[counts.length - 1] - counts[0],
                LineFit.correlated(timesS, lostMol.column(1)).slope(),
                state.densityMolPerM3() * fall.applyAsDouble(volumesM3),
                molPerPa * fall.applyAsDouble(points.pressuresPa(zeroPa)),
                molPerK * fall.applyAsDouble(points.wallsK()),
                molPerPa * fall.applyAsDouble(points.differencesPa()),
                Math.abs(molPerK * fall.applyAsDouble(points.spreadsK())),
                Math.sqrt(squaresPa2 / log.size()) / state.pressurePa(),
                lostMol);
    }

    public double fromS() {
        return lostMol.timeS(0);
    }

    public double durationS() {
        return lostMol.durationS();
    }

    /** The mean amount of gas in the bellows. */
    public double amountMol() {
        return volumeM3 * state.densityMolPerM3();
    }

    /** The molar volume of an ideal gas at this state, which converts a molar flow to a volume flow. */
    public double m3PerMol() {
        return Constants.GAS_CONSTANT_J_PER_MOL_K * state.temperatureK() / state.pressurePa();
    }
}
