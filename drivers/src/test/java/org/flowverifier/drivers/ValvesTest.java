package org.flowverifier.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The inlet is on GPIO16, the bypass on GPIO22 and the vacuum valve on GPIO23. */
class ValvesTest {
    private final List<String> writes = new ArrayList<>();
    private int brokenGpio;
    private final Valves valves = new Valves(
            List.of(Valve.INLET, Valve.BYPASS, Valve.VACUUM),
            gpio -> Fakes.output(high -> {
                if (gpio == brokenGpio) {
                    throw new IllegalStateException("The pin is gone");
                }
                writes.add(gpio + (high ? " high" : " low"));
            }));

    @Test
    void oneValveShutsBeforeAnotherOpensAndTheRestAreLeftAlone() {
        valves.openOnly(Set.of(Valve.BYPASS, Valve.VACUUM));
        valves.openOnly(Set.of(Valve.INLET, Valve.VACUUM));

        assertThat(writes).containsExactly("22 high", "23 high", "22 low", "16 high");
    }

    @Test
    void aValveThatIsNotFittedDoesNotMoveTheOneThatSharesItsPin() {
        valves.openOnly(Set.of(Valve.OUTLET));

        assertThat(writes).isEmpty();
    }

    @Test
    void nothingOpensIfAValveFailsToShut() {
        valves.openOnly(Set.of(Valve.BYPASS));
        brokenGpio = 22;

        assertThatThrownBy(() -> valves.openOnly(Set.of(Valve.INLET))).hasMessage("The pin is gone");
        assertThat(writes).containsExactly("22 high");
    }

    @Test
    void shuttingAllDrivesEveryPinEvenIfOneFails() {
        brokenGpio = 16;

        assertThatThrownBy(valves::shutAll).hasMessageContaining("Press the emergency stop");
        assertThat(writes).containsExactly("22 low", "23 low");
    }

    @Test
    void aValveOpensAgainAfterAllWereShut() {
        valves.openOnly(Set.of(Valve.INLET));
        valves.shutAll();
        valves.openOnly(Set.of(Valve.INLET));

        assertThat(writes).endsWith("16 high");
    }
}
