package org.example.acme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flowverifier.drivers.HardwareException;
import org.junit.jupiter.api.Test;

/** Tests the driver and the emulator separately, each on frames that are written out, so that they cannot share a mistake. */
class AcmeTest {
    private final List<String> sent = new ArrayList<>();

    private AcmeDriver answeredWith(String... replies) {
        var remaining = List.of(replies).iterator();
        return new AcmeDriver(
                command -> {
                    sent.add(command);
                    return remaining.next();
                },
                7,
                200);
    }

    @Test
    void setsInPercentAndReadsBack() throws IOException {
        answeredWith("@07 OK", "@07 SP 42.50").set(85);
        assertEquals(List.of("@07 SET 42.50", "@07 GET"), sent);
    }

    @Test
    void sendsZeroFirst() throws IOException {
        answeredWith("@07 OK", "@07 SP 0.00").set(0);
        assertEquals("@07 SET 0.00", sent.get(0));
    }

    @Test
    void refusalAndLostSetpointAreHardwareFailures() {
        assertThrows(
                HardwareException.class, () -> answeredWith("@07 ERR RANGE").set(201));
        assertThrows(HardwareException.class, () -> answeredWith("@07 SP 42.49").verify(85));
    }

    @Test
    void garbledAndForeignRepliesAreLineFailures() {
        assertThrows(IOException.class, () -> answeredWith("@08 OK").set(85));
        assertThrows(IOException.class, () -> answeredWith("@07 SP 4?.50").verify(85));
    }

    @Test
    void emulatorPassesOnOnlyAcceptedSetpoints() {
        List<Double> fractions = new ArrayList<>();
        var emulator = new AcmeEmulator(7, fractions::add);
        assertEquals(Optional.of("@07 OK"), emulator.answer("@07 SET 42.50"));
        assertEquals(Optional.of("@07 ERR RANGE"), emulator.answer("@07 SET 100.01"));
        assertEquals(Optional.of("@07 ERR RANGE"), emulator.answer("@07 SET -0.01"));
        assertEquals(Optional.empty(), emulator.answer("@08 SET 10.00"));
        assertEquals(Optional.of("@07 SP 42.50"), emulator.answer("@07 GET"));
        assertEquals(List.of(0.425), fractions);
    }
}
