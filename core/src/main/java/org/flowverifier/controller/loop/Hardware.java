package org.flowverifier.controller.loop;

import java.time.InstantSource;
import java.util.Optional;
import org.flowverifier.controller.host.LoopPriority;
import org.flowverifier.drivers.Board;
import org.flowverifier.drivers.audio.AudioDevice;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.drivers.serial.SerialPortLine;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.realtime.Clock;

/** A board and its time, real or simulated. */
public interface Hardware extends AutoCloseable {
    /** What a person has connected or set by hand. */
    record Setup(Gas gas, Optional<Double> nominalMolPerS, Optional<Double> oilPa) {}

    /** An MFC on a serial line. A simulation needs all of this to stand in for it. */
    record SerialMfc(String port, int baud, char unit, Gas gas, double fullScale, double fullScaleMolPerS) {}

    Board board();

    Clock clock();

    boolean isSimulated();

    default boolean hasSimulatedTime() {
        return isSimulated();
    }

    /** Simulated time would outrun the ring's consumers, so it stands still for them. */
    default boolean waitsForConsumers() {
        return hasSimulatedTime();
    }

    /** It only labels results, and may jump. */
    default InstantSource wallClock() {
        return InstantSource.system();
    }

    /** For a rig that has a sound card. */
    AudioDevice audio();

    /** Tells what is about to be measured, so that a simulation can connect such an MFC. */
    default void expect(Setup setup) {}

    /** Whether a piston knows where it is without homing. */
    default boolean hasAbsoluteEncoder() {
        return false;
    }

    @Override
    default void close() {
        board().close();
    }

    default SerialLine serialLine(SerialMfc mfc) {
        return new SerialPortLine(mfc.port, mfc.baud);
    }

    /** What the loops' threads are to claim. The same object each time. */
    default LoopPriority loopPriority() {
        return LoopPriority.none();
    }
}
