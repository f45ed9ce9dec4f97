package org.flowverifier.controller.loop;

import org.jspecify.annotations.Nullable;

/** When the loop or one of its consumers throws this, the box latches the fault and shuts the valves. */
public final class FaultException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String code;
    private @Nullable String part;

    public FaultException(String code, String message) {
        super(message);
        this.code = code;
    }

    public FaultException(Fault fault) {
        this(fault.code(), fault.message());
        part = fault.part();
    }

    /** Names the part that has failed. */
    public FaultException in(String failed) {
        part = failed;
        return this;
    }

    public Fault fault() {
        return new Fault(code, String.valueOf(getMessage()), part);
    }
}
