package org.flowverifier.metrology.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;
import org.flowverifier.metrology.acoustic.internal.ModeRun;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * Readings of a 300 L tank of nitrogen, five times a second, with a known flow. The gas cools along an isentrope and warms
 * toward the wall in 120 s. A test changes the fields that it is about.
 */
final class ModelTank {
    static final double FLOW_MOL_PER_S = 0.2;
    static final double OPENED_S = 30;

    private static final double STEP_S = 0.02;
    private static final int STEPS_A_ROW = 10;
    private static final double WALL_K = 295;
    private static final Gas GAS = GasCatalog.find("N2");
    private static final Tank TANK = new Tank(Estimate.of(0.3, 6e-5), 0.25, 1.5, 836.5, 600);

    final List<Mode> modes = new ArrayList<>(List.of(mode(2, 4.176, 4e-4), mode(4, 8.349, 8e-4), mode(6, 12.51, 3e-3)));

    /** The share of the gas's cooling by which each mode misreads the temperature. A broad plume gives these. */
    double[] misreadShares = {0.03, 0.005, -0.006};

    /** The shares by which the true wavenumbers exceed the configured ones. */
    double[] wavenumberErrors = {0, 0, 0};

    double collapseS = 15;
    double flowS = 50;
    double restS = 150;
    double openingDelayS = 0.04;
    double shuttingDelayS = 0.12;
    double startLagS = 0.3;
    double stopLagS = 0.3;
    double leakMolPerS;
    double gaugeLagS;
    double gaugeFreezesS = Double.POSITIVE_INFINITY;

    /** The gauge reads in steps of this size, unless it is 0. */
    double gaugeStepPa;

    /** Further gas that leaves the shut tank within one step, 40 s after the flow. */
    double blipMol;

    /** The flow is multiplied by this, as a function of the time since the valve opened. */
    DoubleUnaryOperator flowShape = timeS -> 1;

    /** Whether a mode, by its index, is held at a time. */
    BiPredicate<Integer, Double> held = (index, timeS) -> true;

    OutflowEstimator estimator() {
        return new OutflowEstimator(
                new Resonator(GAS, TANK, modes.get(0)),
                new TankBudget(1e-4, 0, 1.7e-4, 4.3e-4, 2.3e-3, 5e-5, 3e-5),
                Estimate.of(0, 0),
                0.02);
    }

    /** As another logger would record it: each mode's readings are all in its flowing part. */
    SettledRun wholeLog() {
        return run(false);
    }

    SettledRun run() {
        return run(true);
    }

    private SettledRun run(boolean staged) {
        var random = new Random(1);
        double shutS = OPENED_S + flowS;
        List<ModeRun> runs = modes.stream()
                .map(mode -> new ModeRun(mode, new BlowDown(new TankLog(), new TankLog(), new TankLog(), true)))
                .toList();
        var pressuresPa = new Columns(2);
        GasState gas = GAS.at(1.3e6, WALL_K);
        double gaugePa = gas.pressurePa();
        double flowMolPerS = 0;
        double unevenK = 0;
        for (int step = 1; step * STEP_S <= shutS + restS; step++) {
            double timeS = step * STEP_S;
            boolean open = timeS > OPENED_S + openingDelayS && timeS <= shutS + shuttingDelayS;
            double wanted = open ? FLOW_MOL_PER_S * flowShape.applyAsDouble(timeS - OPENED_S) : 0;
            flowMolPerS += (wanted - flowMolPerS) * -Math.expm1(-STEP_S / (open ? startLagS : stopLagS));
            double blip = step == Math.round((shutS + 40) / STEP_S) ? blipMol : 0;
            double lostShare = ((flowMolPerS + leakMolPerS) * STEP_S + blip) / 0.3 / gas.densityMolPerM3();
            double coolingK = gas.temperatureK() * (gas.cpJPerMolK() / gas.cvJPerMolK() - 1) * lostShare;
            unevenK = unevenK * Math.exp(-STEP_S / collapseS) + coolingK;
            gas = GAS.atDensity(
                    gas.densityMolPerM3() * (1 - lostShare),
                    gas.temperatureK() - coolingK + (WALL_K - gas.temperatureK()) * STEP_S / 120);
            gaugePa += timeS > gaugeFreezesS ? 0 : (gas.pressurePa() - gaugePa) * STEP_S / (STEP_S + gaugeLagS);
            if (step % STEPS_A_ROW == 0) {
                double readPa = gaugePa + random.nextGaussian();
                readPa = gaugeStepPa == 0 ? readPa : gaugeStepPa * Math.rint(readPa / gaugeStepPa);
                pressuresPa.add(timeS, readPa);
                for (int i = 0; i < runs.size(); i++) {
                    double hertz = new Resonator(GAS, TANK, modes.get(i)).frequencyHz(gas)
                            * (1 + wavenumberErrors[i] + misreadShares[i] * unevenK / gas.temperatureK() / 2)
                            * (1 + 2e-7 * random.nextGaussian());
                    if (held.test(modes.get(i).index(), timeS)) {
                        (staged
                                        ? part(runs.get(i).run(), timeS, shutS)
                                        : runs.get(i).run().flowing())
                                .add(timeS, readPa, hertz, WALL_K);
                    }
                }
            }
        }
        return new SettledRun(runs, pressuresPa, OPENED_S, shutS, gaugeLagS);
    }

    private static TankLog part(BlowDown run, double timeS, double shutS) {
        if (timeS < OPENED_S) {
            return run.before();
        } else if (timeS > shutS + BlowDown.VALVE_SETTLING_S) {
            return run.after();
        }
        return timeS > OPENED_S + BlowDown.VALVE_SETTLING_S && timeS < shutS ? run.flowing() : new TankLog();
    }

    private static Mode mode(int index, double wavenumberPerM, double uncertaintyPerM) {
        return new Mode(index, Estimate.of(wavenumberPerM, uncertaintyPerM), 0, List.of());
    }
}
