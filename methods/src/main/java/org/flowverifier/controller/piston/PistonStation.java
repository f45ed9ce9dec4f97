package org.flowverifier.controller.piston;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.procedure.Checkup;
import org.flowverifier.controller.procedure.Procedure;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.procedure.Steps;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.GaugeBank;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.drivers.PistonDrive;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;

/** The piston's drive and differential gauge, as the control loop sees them, with the rules that hold in every stage. */
public final class PistonStation implements Station {
    // The indexes of this station's channels in a sample.
    static final int DIFFERENCE = 0;
    static final int COUNTS = 1;
    static final int RANGE = 2;
    static final int NEIGHBOUR = 3;

    /** More slip than this between the motor and the encoder is a fault in any move. Backlash explains far less. */
    static final double LARGEST_SLIP_TURNS = 1;
    /** The gauges give a reading only every 120 ms, so the loop need not cycle faster. */
    private static final long PERIOD_NS = TimeUnit.MILLISECONDS.toNanos(10);

    final PistonDrive drive;
    final GaugeBank gauges;
    final boolean storesResults;
    private final boolean absoluteEncoder;
    private long polledNs;
    private boolean mustStop;

    /** A station whose results are not stored. */
    public PistonStation(Hardware hardware) {
        this(hardware, false);
    }

    /** If its results are stored, they keep the leak's conductance for later runs to compare with. */
    public PistonStation(Hardware hardware, boolean storesResults) {
        this.storesResults = storesResults;
        drive = hardware.board().piston();
        gauges = hardware.board().gaugeBank();
        absoluteEncoder = hardware.hasAbsoluteEncoder();
    }

    @Override
    public Procedure begin(Config config, Request request) {
        return new PistonRun(config, request, this);
    }

    @Override
    public Checkup checkup(Config config, Optional<Gas> gas, Consumer<Check> report) {
        return new PistonSelfTest(config, this, gas, report).checkup();
    }

    @Override
    public Steps.Action jog(Config config, String turns, Consumer<String> stoppedShort) {
        if (!turns.matches("(?i)home|[-+]?([0-9]{1,4}(\\.[0-9]{1,6})?|\\.[0-9]{1,6})")) {
            throw new InputException(
                    Words.quote(turns) + " is neither a number of turns, such as 2 or -0.5, nor home.");
        }
        return new Jog(
                this,
                config.piston(),
                turns.equalsIgnoreCase("home") ? Jog.HOME : Double.parseDouble(turns),
                stoppedShort);
    }

    @Override
    public long periodNs() {
        return PERIOD_NS;
    }

    @Override
    public List<String> channels() {
        return Stream.of(PistonLogs.DIFFERENCE, PistonLogs.COUNTS, PistonLogs.RANGE, PistonLogs.NEIGHBOUR)
                .map(Column::example)
                .toList();
    }

    @Override
    public void start(long nowNs) {
        drive.start();
    }

    @Override
    public void read(long nowNs, long pressureNs, double[] channels) {
        if (mustStop) {
            stop();
        }
        if (pressureNs != polledNs) {
            polledNs = pressureNs;
            drive.poll();
        }
        channels[DIFFERENCE] = gauges.differencePa();
        channels[COUNTS] = drive.counts();
        channels[RANGE] = gauges.range() + 1;
        channels[NEIGHBOUR] = gauges.neighbourPa();
    }

    @Override
    public void makeSafe() {
        gauges.holdRange(false);
        gauges.readNeighbour(false);
        stop();
    }

    private void stop() {
        try {
            drive.stop();
            mustStop = false;
        } catch (HardwareException unreachable) {
            // The motor driver stops by itself within a second, and the next poll reports the failure.
            mustStop = true;
        }
    }

    boolean needsHoming() {
        return !absoluteEncoder;
    }

    /**
     * Throws unless the piston is where its motor has sent it, and clear of its switches.
     *
     * @param gasUnmoved whether the gas shows that the piston is not moving, which the motor driver cannot detect at low speed
     */
    void checkMotion(boolean homeAllowed, boolean gasUnmoved, double largestSlipTurns) {
        if (drive.isAtFarSwitch() || (drive.isAtHomeSwitch() && !homeAllowed)) {
            throw new FaultException(
                    "limit-switch",
                    "The piston's " + (drive.isAtFarSwitch() ? "inner" : "home")
                            + " limit switch has opened where it should not. Inspect the switch, its wire and piston.travel. If the piston is on it, turn the screw back by hand.");
        } else if (Math.abs(drive.slipTurns()) <= largestSlipTurns) {
            return;
        } else if (drive.hasSeenStall() || gasUnmoved) {
            throw new FaultException(
                    "piston-stall",
                    "The piston has stalled. Inspect the screw, the seal, the home switch and motor_current.");
        }
        throw new FaultException(
                "encoder",
                "The motor turns, but the encoder does not count with it. Inspect the encoder, its cable and its coupling, and check counts_per_turn and steps_per_turn.");
    }
}
