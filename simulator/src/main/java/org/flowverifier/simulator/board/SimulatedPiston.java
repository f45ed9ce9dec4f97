package org.flowverifier.simulator.board;

import com.pi4j.io.spi.SpiBus;
import com.pi4j.io.spi.SpiConfig;
import com.pi4j.io.spi.SpiMode;
import java.util.EnumSet;
import java.util.Set;
import org.flowverifier.simulator.InjectedFault;
import org.flowverifier.simulator.MovingPlant;
import org.flowverifier.simulator.Plant;

/**
 * The motor, its driver and the differential gauge around a plant with a piston. To the board it is a plant like any
 * other.
 */
public final class SimulatedPiston implements Plant {
    private final MovingPlant plant;
    private final Sensors.Gauge differential;
    private final double microstepsPerTurn;
    private final Tmc5160Emulator chip = new Tmc5160Emulator();
    private final Set<InjectedFault> faults = EnumSet.noneOf(InjectedFault.class);
    private double differencePa;
    private long counts;
    private boolean counting;

    /**
     * With an absolute encoder the chip's count is the true position. Otherwise it counts from wherever the piston was
     * left.
     */
    public SimulatedPiston(MovingPlant plant, Sensors.Gauge differential, int stepsPerTurn, boolean absoluteEncoder) {
        this.plant = plant;
        this.differential = differential;
        microstepsPerTurn = 256.0 * stepsPerTurn;
        counting = absoluteEncoder;
    }

    @Override
    public Reading step(double durationS, Set<String> open) {
        double turnsPerS = chip.takeMicrosteps() / microstepsPerTurn / durationS;
        boolean stalled = faults.contains(InjectedFault.STALLED_PISTON);
        MovingPlant.Reading reading = plant.step(durationS, open, stalled ? 0 : turnsPerS);
        chip.sense(
                counting && !faults.contains(InjectedFault.DEAD_ENCODER) ? reading.counts() - counts : 0,
                reading.atHomeSwitch() && !faults.contains(InjectedFault.DEAD_HOME_SWITCH),
                reading.atFarSwitch() || faults.contains(InjectedFault.LIMIT_SWITCH),
                stalled || reading.jammed());
        counting = true;
        counts = reading.counts();
        differencePa = faults.contains(InjectedFault.SATURATED_DIFFERENTIAL)
                ? 2 * differential.fullScalePa()
                : reading.differencePa();
        return reading.common();
    }

    @Override
    public void close() {
        plant.close();
    }

    void begin(InjectedFault fault) {
        faults.add(fault);
        switch (fault) {
            case MOTOR_DRIVER_RESET -> chip.reset();
            case OVERHEATED_MOTOR_DRIVER -> chip.overheat();
            default -> {}
        }
    }

    void advanceTo(long timeNs, boolean powered) {
        chip.advanceTo(timeNs, powered);
    }

    double differentialV() {
        return differential.dividedV(differencePa);
    }

    byte[] exchange(SpiConfig device, byte[] sent) {
        boolean heard = device.bus() == SpiBus.BUS_5
                && device.chipSelect().getChipSelect() == 0
                && device.mode() == SpiMode.MODE_3
                && device.baud() <= 4_000_000;
        return heard ? chip.exchange(sent) : new byte[sent.length];
    }
}
