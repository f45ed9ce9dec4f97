package org.flowverifier.simulator.acoustic;

import java.util.stream.IntStream;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.simulator.acoustic.internal.AxialGradients;

/** One acoustic mode of the tank as a damped oscillator, driven sample by sample. */
final class ModeOscillator {
    /**
     * Real tanks lose this much more than their boundary layers explain. With it, argon at 1.3 MPa has about the
     * paper's Q.
     */
    private static final double EXCESS_DAMPING = 1.8;

    private final TankRig rig;
    private final TankRig.Mode mode;
    private final double plumeWeight;
    private final ModeTemperature temperature;

    private double excessK;
    private double real;
    private double imaginary;
    private double frequencyHz = Double.NaN;
    private double halfWidthHz;

    ModeOscillator(TankRig rig, TankRig.Mode mode, AxialGradients gradients) {
        temperature = new ModeTemperature(gradients, mode.index(), rig.lengthM());
        this.rig = rig;
        this.mode = mode;
        plumeWeight = mode.index() == 0 || rig.lengthM() == 0 ? 0 : plumeWeight(rig, mode.index());
    }

    double frequencyHz() {
        return frequencyHz;
    }

    double halfWidthHz() {
        return halfWidthHz;
    }

    /** Takes the cooling that the outflow caused in one step. */
    void cool(double coolingK, double durationS) {
        excessK = temperature.advance(coolingK, durationS);
    }

    /** Adds its sound to the microphone, while its frequency glides to that of the new state. */
    void ring(Gas gas, GasState state, double plumeK, double[] force, double sampleS, double[] microphone) {
        double fromHz = frequencyHz;
        tune(gas, state, plumeK);
        fromHz = Double.isNaN(fromHz) ? frequencyHz : fromHz;
        double glideRad = 2 * Math.PI * sampleS * (frequencyHz - fromHz) / force.length;
        double keep = Math.exp(-2 * Math.PI * halfWidthHz * sampleS);
        double turnReal = keep * Math.cos(2 * Math.PI * fromHz * sampleS + glideRad / 2);
        double turnImaginary = keep * Math.sin(2 * Math.PI * fromHz * sampleS + glideRad / 2);
        double glideReal = Math.cos(glideRad);
        double glideImaginary = Math.sin(glideRad);
        double pickUpReal = mode.gain() * Math.cos(mode.phaseRad());
        double pickUpImaginary = mode.gain() * Math.sin(mode.phaseRad());
        for (int i = 0; i < force.length; i++) {
            double next = real * turnReal - imaginary * turnImaginary + 2 * (1 - keep) * force[i];
            imaginary = real * turnImaginary + imaginary * turnReal;
            real = next;
            microphone[i] += real * pickUpReal - imaginary * pickUpImaginary;
            next = turnReal * glideReal - turnImaginary * glideImaginary;
            turnImaginary = turnReal * glideImaginary + turnImaginary * glideReal;
            turnReal = next;
        }
    }

    void tune(Gas gas, GasState state, double plumeK) {
        double speedMPerS =
                state.speedOfSoundMPerS() * Math.sqrt(1 + (excessK - plumeWeight * plumeK) / state.temperatureK());
        double radPerS = speedMPerS * mode.wavenumberPerM();
        double densityKgPerM3 = state.densityMolPerM3() * gas.molarMassKgPerMol();
        double viscousM = Math.sqrt(2 * gas.viscosityPaS(state) / (densityKgPerM3 * radPerS));
        double thermalM = (state.cpJPerMolK() / state.cvJPerMolK() - 1)
                * Math.sqrt(
                        2 * gas.conductivityWPerMK(state) / (state.densityMolPerM3() * state.cpJPerMolK() * radPerS));
        double layer = rig.lengthM() == 0
                ? thermalM / (2 * rig.radiusM())
                : (viscousM + thermalM) / (2 * rig.radiusM()) + thermalM / rig.lengthM();
        double idealHz = radPerS / (2 * Math.PI);
        double admittance = IntStream.range(0, mode.shell().size())
                .mapToDouble(power -> mode.shell().get(power) * Math.pow(state.pressurePa(), power))
                .sum();
        frequencyHz = idealHz;
        for (int pass = 0; pass < 4; pass++) {
            double recoil = densityKgPerM3
                    * speedMPerS
                    * speedMPerS
                    * admittance
                    / (1 - Math.pow(frequencyHz / rig.shellHz(), 2));
            frequencyHz = idealHz * (1 - layer) + frequencyHz * (mode.portShift() - recoil);
        }
        halfWidthHz = EXCESS_DAMPING * layer * idealHz;
    }

    /**
     * The weight that a mode gives to the plume, beyond the plume's share of the volume. The plume is a column of half
     * the tank's radius, from the axis up to a central port.
     */
    private static double plumeWeight(TankRig rig, int index) {
        int cells = 100;
        double cellM = rig.radiusM() / cells;
        double sumM3 = 0;
        for (int i = 0; i < cells * cells; i++) {
            int row = i / cells;
            double alongM = (row + 0.5) * cellM - rig.radiusM() / 2;
            double acrossM = (i % cells + 0.5) * cellM - rig.radiusM() / 2;
            if (Math.hypot(alongM, acrossM) < rig.radiusM() / 2) {
                double heightM = Math.sqrt(rig.radiusM() * rig.radiusM() - acrossM * acrossM);
                sumM3 += heightM
                        * cellM
                        * cellM
                        * (2 * Math.pow(Math.cos(index * Math.PI * alongM / rig.lengthM()), 2) - 1);
            }
        }
        return sumM3 / (Math.PI * rig.radiusM() * rig.radiusM() * rig.lengthM());
    }
}
