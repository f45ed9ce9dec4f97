package org.flowverifier.metrology.acoustic;

import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;

/**
 * Relates a mode's measured frequency to the state of the gas, with corrections for the boundary layer, the ports and
 * the shell.
 */
public record Resonator(Gas gas, Tank tank, Mode mode) {
    private static final double WARM_START_K = 345;
    private static final int MAX_STEPS = 60;

    /** The frequency that would be measured. */
    public double frequencyHz(GasState state) {
        double idealHz = state.speedOfSoundMPerS() * mode.wavenumberPerM().value() / (2 * Math.PI);
        double measuredHz = idealHz;
        for (int step = 0; step < 4; step++) {
            measuredHz += idealHz - idealHz(state, measuredHz);
        }
        return measuredHz;
    }

    /** The state that has this pressure and frequency, by the secant method in temperature. */
    public GasState state(double pressurePa, double measuredHz) {
        GasState last = gas.at(pressurePa, WARM_START_K);
        double lastMiss = miss(last, measuredHz);
        double stepK = -lastMiss * last.temperatureK();
        InputException refusal = new InputException("No temperature matches it.");
        for (int step = 0; step < MAX_STEPS; step++) {
            GasState next;
            try {
                next = gas.at(pressurePa, last.temperatureK() + stepK);
            } catch (InputException tooFar) {
                refusal = tooFar;
                stepK /= 2;
                continue;
            }
            double miss = miss(next, measuredHz);
            if (Math.abs(miss) < 1e-11) {
                return next;
            }
            stepK *= miss / (lastMiss - miss);
            last = next;
            lastMiss = miss;
        }
        throw new InputException(Words.format(
                "No state of %s at %s kPa resonates at %s Hz in mode %d: %s Check the gas and the mode.",
                gas.formula(),
                Words.digits(pressurePa / 1e3, 5),
                Words.digits(measuredHz, 6),
                mode.index(),
                String.valueOf(refusal.getMessage())));
    }

    /** The measured frequency, corrected for the boundary layer, the ports and the shell. */
    double idealHz(GasState state, double measuredHz) {
        double admittance = 0;
        for (int i = mode.shell().size() - 1; i >= 0; i--) {
            admittance = admittance * state.pressurePa() + mode.shell().get(i);
        }
        return measuredHz
                * (1 - mode.portShift() + recoilPa(state, measuredHz) * admittance)
                / (1 + boundaryLayerShift(state, measuredHz));
    }

    /** The factor that multiplies the shell's admittance in Eq. 14. */
    double recoilPa(GasState state, double measuredHz) {
        return massDensity(state)
                * Math.pow(state.speedOfSoundMPerS(), 2)
                / (1 - Math.pow(measuredHz / tank.shellHz(), 2));
    }

    /**
     * The relative frequency shift due to the boundary layers. In a sphere's radial mode the gas does not move along
     * the wall, so only the thermal layer counts.
     */
    double boundaryLayerShift(GasState state, double frequencyHz) {
        double viscousM = Math.sqrt(gas.viscosityPaS(state) / (Math.PI * frequencyHz * massDensity(state)));
        double thermalM = Math.sqrt(
                gas.conductivityWPerMK(state) / (Math.PI * frequencyHz * state.densityMolPerM3() * state.cpJPerMolK()));
        double heatM = (state.cpJPerMolK() / state.cvJPerMolK() - 1) * thermalM;
        return -(tank.isSphere() ? heatM : viscousM + heatM * (1 + 2 * tank.radiusM() / tank.lengthM()))
                / (2 * tank.radiusM());
    }

    /** The relative mismatch in the squared speed of sound. It is nearly linear in temperature. */
    private double miss(GasState state, double measuredHz) {
        double speedMPerS =
                2 * Math.PI * idealHz(state, measuredHz) / mode.wavenumberPerM().value();
        return 1 - Math.pow(speedMPerS / state.speedOfSoundMPerS(), 2);
    }

    private double massDensity(GasState state) {
        return state.densityMolPerM3() * gas.molarMassKgPerMol();
    }
}
