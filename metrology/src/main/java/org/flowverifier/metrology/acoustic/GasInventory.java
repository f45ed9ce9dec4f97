package org.flowverifier.metrology.acoustic;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/** The state and amount of the gas in a tank, as a function of time. */
final class GasInventory {
    static final int FEWEST_POINTS = 6;
    private static final int MAX_POINTS = 1024;

    final TankLog points;
    final double[] timesS;
    final List<GasState> states;

    /** The gas that has left since the first point. */
    final double[] lostMol;

    GasInventory(Resonator resonator, TankLog log) {
        points = log.binned(MAX_POINTS);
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
