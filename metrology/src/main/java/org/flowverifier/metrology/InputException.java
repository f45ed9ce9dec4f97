package org.flowverifier.metrology;

/** Something a user supplied cannot be used. The message names the cause and the cure. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** The same error, with its message prefixed by the key, option or file that caused it. */
    public InputException at(String place) {
        return new InputException(place + ": " + getMessage(), this);
    }
}
