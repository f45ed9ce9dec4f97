package org.flowverifier.simulator.acoustic;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.simulator.Plant;
import org.flowverifier.simulator.SoundPlant;
import org.flowverifier.simulator.acoustic.internal.AxialGradients;

/** A tank that blows down and cools, with its modes, flow noise, hum, and an audio path that lags and drops out. */
public final class TankPlant implements SoundPlant {
    private static final double THERMAL_S = 120;
    private static final double REGULATOR_S = 0.3;
    private static final double PLUME_S = 30;
    private static final double ROOM_PA = 101_325;
    private static final double FILLING_S = 200;
    private static final double MICROPHONE_NOISE = 0.002;
    private static final double DROPOUT_S = 0.007;
    private static final double LONGEST_LATENCY_S = 0.3;

    /** The spectral density of the flow noise's force, per root hertz and per kg/s. */
    private static final double RUMBLE = 0.2;

    private record Feed(Gas gas, double flowMolPerS) {}

    private final TankRig rig;
    private final SplittableRandom random;
    private final List<ModeOscillator> modes;
    private final Deque<Double> output = new ArrayDeque<>();
    private final Deque<Double> amplifier = new ArrayDeque<>();
    private volatile Feed feed;
    private Gas gas;
    private GasState state;
    private double flowMolPerS;
    private double plumeK;
    private double gaugePa;
    private double timeS;
    private double nextDropoutS;
    private double sprungMolPerS;
    private double lateS;

    public TankPlant(TankRig rig, Gas gas, double flowMolPerS) {
        this(rig, gas, flowMolPerS, AxialGradients.NONE);
    }

    public TankPlant(TankRig rig, Gas gas, double flowMolPerS, AxialGradients gradients) {
        this.rig = rig;
        this.gas = gas;
        feed = new Feed(gas, flowMolPerS);
        random = new SplittableRandom(rig.seed());
        modes = rig.modes().stream()
                .map(mode -> new ModeOscillator(rig, mode, gradients))
                .toList();
        nextDropoutS = rig.sound().dropoutPeriodS();
        state = filled(rig, gas);
        gaugePa = state.pressurePa();
        modes.forEach(mode -> mode.tune(gas, filled(rig, gas), 0));
    }

    /** Sets the flow, from any thread. For another gas the tank is filled anew. */
    public void connect(Gas next, double nextMolPerS) {
        feed = new Feed(next, nextMolPerS);
    }

    /** Adds an outward leak, which has this rate at the starting pressure. */
    public void springLeak(double molPerS) {
        sprungMolPerS += molPerS;
    }

    /** One underrun: the output is silent for this duration, and is delayed by as much from then on. */
    public void dropOut(double durationS) {
        lateS += durationS;
    }

    /** The true pressure, for tests. */
    public double pressurePa() {
        return state.pressurePa();
    }

    /** The true flow through the outlet. */
    public double outflowMolPerS() {
        return flowMolPerS;
    }

    /** The true natural frequency of one of the rig's modes, for benchmarks and tests. */
    public double frequencyHz(int position) {
        return modes.get(position).frequencyHz();
    }

    public double halfWidthHz(int position) {
        return modes.get(position).halfWidthHz();
    }

    @Override
    public Plant.Reading step(
            double durationS, Set<String> open, double[] speaker, double[] microphone, double[] loopback) {
        double sampleS = durationS / speaker.length;
        double[] force = play(speaker, loopback, sampleS);
        flow(durationS, open);
        TankRig.Sound sound = rig.sound();
        Arrays.fill(microphone, 0);
        modes.forEach(mode -> mode.ring(gas, state, plumeK, force, sampleS, microphone));
        for (int i = 0; i < microphone.length; i++) {
            double hum = sound.hum() * Math.sin(2 * Math.PI * sound.humHz() * (timeS + i * sampleS));
            double heard =
                    (timeS < sound.deafFromS() ? microphone[i] : 0) + hum + MICROPHONE_NOISE * random.nextGaussian();
            microphone[i] = Math.max(-1, Math.min(1, heard));
        }
        timeS += durationS;
        gaugePa += (state.pressurePa() - gaugePa) * durationS / (durationS + rig.gaugeResponseS());
        return new Plant.Reading(
                gaugePa + rig.pressureNoisePa() * random.nextGaussian(), rig.wallK() + 1e-3 * random.nextGaussian());
    }

    /** Fills the loopback's samples, and returns the force that drives the modes. */
    private double[] play(double[] speaker, double[] loopback, double sampleS) {
        if (timeS == 0) {
            output.addAll(silence(rig.sound().latencyS(), sampleS));
            amplifier.addAll(silence(rig.sound().transducerDelayS(), sampleS));
        } else if (timeS >= nextDropoutS) {
            nextDropoutS += rig.sound().dropoutPeriodS();
            if (output.size() * sampleS > LONGEST_LATENCY_S) {
                output.clear();
            }
            silence(DROPOUT_S, sampleS).forEach(output::addFirst);
        }
        silence(lateS, sampleS).forEach(output::addFirst);
        lateS = 0;
        double rumble = RUMBLE * flowMolPerS * gas.molarMassKgPerMol() / Math.sqrt(sampleS);
        double[] force = new double[speaker.length];
        for (int i = 0; i < speaker.length; i++) {
            output.addLast(Math.max(-1, Math.min(1, speaker[i])));
            loopback[i] = output.removeFirst();
            amplifier.addLast(loopback[i]);
            force[i] = amplifier.removeFirst() + rumble * random.nextGaussian();
        }
        return force;
    }

    private void flow(double durationS, Set<String> open) {
        Feed now = feed;
        if (!now.gas.equals(gas)) {
            gas = now.gas;
            state = filled(rig, gas);
            gaugePa = state.pressurePa();
        }
        boolean flowing = open.contains("outlet") && state.pressurePa() > ROOM_PA;
        double wantedMolPerS =
                !flowing ? 0 : now.flowMolPerS * (rig.regulated() ? 1 : state.pressurePa() / rig.startPa());
        flowMolPerS += (wantedMolPerS - flowMolPerS) * -Math.expm1(-durationS / REGULATOR_S);
        plumeK += ((flowing ? rig.plumeK() : 0) - plumeK) * durationS / PLUME_S;
        double fillMolPerS =
                open.contains("fill") ? filled(rig, gas).densityMolPerM3() * rig.volumeM3() / FILLING_S : 0;
        double change =
                (fillMolPerS - flowMolPerS - (rig.leakMolPerS() + sprungMolPerS) * state.pressurePa() / rig.startPa())
                        * durationS
                        / rig.volumeM3();
        // The gas that stays expands along an isentrope, and takes heat from the wall.
        double kelvinsPerDensity = state.temperatureK()
                * state.responsivity()
                * Constants.GAS_CONSTANT_J_PER_MOL_K
                / state.cvJPerMolK()
                / state.densityMolPerM3();
        double workK = kelvinsPerDensity * change;
        double coolingK = kelvinsPerDensity * flowMolPerS * durationS / rig.volumeM3();
        modes.forEach(mode -> mode.cool(coolingK, durationS));
        state = gas.atDensity(
                state.densityMolPerM3() + change,
                state.temperatureK() + workK + (rig.wallK() - state.temperatureK()) * durationS / THERMAL_S);
    }

    private static GasState filled(TankRig rig, Gas gas) {
        double gasK = rig.wallK() + rig.gasOffsetK();
        return gas.at(Math.min(rig.startPa(), 0.6 * gas.saturationPressurePa(gasK)), gasK);
    }

    private static List<Double> silence(double durationS, double sampleS) {
        return Collections.nCopies((int) Math.round(durationS / sampleS), 0.0);
    }
}
