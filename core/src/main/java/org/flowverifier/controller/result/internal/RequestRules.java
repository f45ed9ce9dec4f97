package org.flowverifier.controller.result.internal;

import java.util.List;
import java.util.Set;
import org.flowverifier.controller.internal.Extension;

/** The part of a measurement method that says which requests it takes. */
public interface RequestRules extends Extension {
    /** The options that this method has beside the common ones. */
    default List<RequestOption<?>> options() {
        return List.of();
    }

    /** Refuses options that cannot be given together. It gets their names, the common ones included. */
    default void checkCombination(Set<String> given) {}

    /** The most that {@code --duration} may be, as a quantity. */
    default String longestDuration() {
        return "4 h";
    }
}
