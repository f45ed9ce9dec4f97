package org.flowverifier.controller.loop;

import org.flowverifier.controller.internal.Bugs;
import org.flowverifier.drivers.HardwareException;
import org.jspecify.annotations.Nullable;

/**
 * Why the box went to its safe state. The code is for programs, and the message says what to inspect. The part names
 * what failed, if the code does not already say so.
 */
public record Fault(String code, String message, @Nullable String part) {
    /** The code of a run that cannot be done with this gas or this request. This fault does not latch. */
    public static final String REFUSED = "refused";

    public Fault(String code, String message) {
        this(code, message, null);
    }

    /** A stop that someone asked for. It ends a run, and does not latch. */
    public static Fault interrupted(String byWhom) {
        return new Fault(
                "interrupted",
                "The run was stopped " + byWhom + ". The valves are shut, and the vessel may still hold gas.");
    }

    public static Fault of(Throwable failure) {
        if (failure instanceof FaultException raised) {
            return raised.fault();
        } else if (failure instanceof HardwareException broken) {
            return new Fault("hardware", String.valueOf(failure.getMessage()), broken.part());
        }
        return new Fault("internal", Bugs.describe(failure, "the run's recording"));
    }
}
