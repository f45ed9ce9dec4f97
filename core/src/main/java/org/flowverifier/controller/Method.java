package org.flowverifier.controller;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;

/** The built-in ways to measure a flow. A box has the rig for one method, which may also be one that is not listed here. */
public enum Method {
    RATE_OF_RISE,
    PISTON,
    ACOUSTIC;

    public static Method of(String label) {
        return Arrays.stream(values())
                .filter(method -> method.label().equals(label))
                .findFirst()
                .orElseThrow(() -> new InputException("The method " + Words.quote(label) + " is not one of "
                        + Arrays.stream(values()).map(Method::label).collect(Collectors.joining(", ")) + "."));
    }

    public String label() {
        return section().replace('_', '-');
    }

    /** Its section of the config. */
    public String section() {
        return name().toLowerCase(Locale.ROOT);
    }
}
