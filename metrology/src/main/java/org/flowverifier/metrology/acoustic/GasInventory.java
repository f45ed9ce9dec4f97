package org.flowverifier.metrology.acoustic;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/** The state and amount of the gas in a tank, as a function of time. */
final class GasInventory {
    static final int FEWEST_POINTS = 6;
    static final int MAX_POINTS = 1024;

    final TankLog points;
    final double[] timesS;
    final List<GasState> states;

    /** The gas that has left since the first point. */
    final double[] lostMol;

    private final double firstMol;

    GasInventory(Resonator resonator, TankLog log) {
        this(resonator, log, MAX_POINTS);
    }

    GasInventory(Resonator resonator, TankLog log, int mostPoints) {
        points = log.binned(mostPoints);
        timesS = points.timesS();
        double[] pressuresPa = points.pressuresPa();
        double[] frequenciesHz = points.frequenciesHz();
        states = IntStream.range(0, timesS.length)
                .mapToObj(i -> resonator.state(pressuresPa[i], frequenciesHz[i]))
                .toList();
        lostMol = states.stream()
                .mapToDouble(state -> (states.get(0).densityMolPerM3() - state.densityMolPerM3())
                        * resonator.tank().volumeM3().value())
                .toArray();
        firstMol = states.get(0).densityMolPerM3() * resonator.tank().volumeM3().value();
    }

    private GasInventory(GasInventory like, double firstMol, double[] lostMol) {
        points = like.points;
        timesS = like.timesS;
        states = like.states;
        this.firstMol = firstMol;
        this.lostMol = lostMol;
    }

    /** The sum of the amounts that several modes give for the same rows, each times its factor. The states are the first mode's. */
    static GasInventory sum(List<GasInventory> byMode, double[] factors) {
        double firstMol = 0;
        double[] lostMol = new double[byMode.get(0).lostMol.length];
        for (int mode = 0; mode < factors.length; mode++) {
            firstMol += factors[mode] * byMode.get(mode).firstMol;
            lostMol = MathArrays.ebeAdd(lostMol, MathArrays.scale(factors[mode], byMode.get(mode).lostMol));
        }
        return new GasInventory(byMode.get(0), firstMol, lostMol);
    }

    double meanMol() {
        return firstMol - StatUtils.mean(lostMol);
    }

    static Optional<GasInventory> ifEnough(Resonator resonator, TankLog log) {
        return log.size() < FEWEST_POINTS ? Optional.empty() : Optional.of(new GasInventory(resonator, log));
    }

    Estimate outflowMolPerS() {
        return LineFit.correlated(timesS, lostMol).slope();
    }

    double frequencyRateHzPerS() {
        return LineFit.ordinary(timesS, points.frequenciesHz()).slope().value();
    }

    LineFit temperatureK() {
        return LineFit.ordinary(
                timesS, states.stream().mapToDouble(GasState::temperatureK).toArray());
    }

    GasState first() {
        return states.get(0);
    }

    GasState middle() {
        return states.get(states.size() / 2);
    }

    GasState last() {
        return states.get(states.size() - 1);
    }
}
