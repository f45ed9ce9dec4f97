package org.flowverifier.drivers;

import com.pi4j.io.gpio.digital.DigitalOutput;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;

/** The valve drivers. */
public final class Valves {
    private final Valve[] fitted;
    private final DigitalOutput[] pins;
    private final boolean[] energised;

    Valves(List<Valve> valves, IntFunction<DigitalOutput> output) {
        fitted = valves.toArray(Valve[]::new);
        pins = new DigitalOutput[fitted.length];
        energised = new boolean[fitted.length];
        Arrays.setAll(pins, i -> output.apply(fitted[i].gpio));
    }

    /** Shuts the other valves first, so that two gas paths are never joined, even briefly. */
    public void openOnly(Set<Valve> open) {
        for (int i = 0; i < fitted.length; i++) {
            if (energised[i] && !open.contains(fitted[i])) {
                pins[i].low();
                energised[i] = false;
            }
        }
        for (int i = 0; i < fitted.length; i++) {
            if (!energised[i] && open.contains(fitted[i])) {
                energised[i] = true;
                pins[i].high();
            }
        }
    }

    /** Tries every valve, even if one fails. */
    public void shutAll() {
        RuntimeException failure = null;
        for (int i = 0; i < fitted.length; i++) {
            try {
                pins[i].low();
                energised[i] = false;
            } catch (RuntimeException thrown) {
                failure = thrown;
            }
        }
        if (failure != null) {
            throw new HardwareException(
                    "A valve's pin cannot be driven low. Press the emergency stop, and inspect the GPIO header.",
                    failure);
        }
    }
}
