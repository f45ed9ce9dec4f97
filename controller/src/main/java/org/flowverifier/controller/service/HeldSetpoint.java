package org.flowverifier.controller.service;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.mfc.Setpoints;
import org.jspecify.annotations.Nullable;

/** Holds an MFC at a setpoint for one measurement, and sets it to zero afterwards. */
final class HeldSetpoint implements MfcControl {
    private final Function<Watcher, Setpoints> opener;
    private final double setpoint;
    private final Consumer<Optional<String>> zeroed;
    private @Nullable Setpoints source;
    private Optional<String> notAtZero = Optional.empty();

    /** The consumer is told of each attempt to set the MFC to zero, with an error message if it failed. */
    HeldSetpoint(Function<Watcher, Setpoints> opener, double setpoint, Consumer<Optional<String>> zeroed) {
        this.opener = opener;
        this.setpoint = setpoint;
        this.zeroed = zeroed;
    }

    @Override
    public synchronized void set(Watcher watcher) {
        // It is kept before the setpoint is sent, because an MFC may take a setpoint whose reply is then lost.
        source = opener.apply(watcher);
        source.set(setpoint);
    }

    @Override
    public synchronized void verify() {
        if (source == null) {
            throw new FaultException("setpoint", "The MFC was set to zero before the run had ended. Repeat the run.");
        }
        source.verify(setpoint);
    }

    @Override
    public synchronized Optional<String> release() {
        if (source != null) {
            try (Setpoints open = source) {
                source = null;
                open.set(0);
            } catch (RuntimeException failure) {
                notAtZero = Optional.of("The MFC may not be at zero: set it by hand. " + failure.getMessage());
            }
            zeroed.accept(notAtZero);
        }
        return notAtZero;
    }
}
