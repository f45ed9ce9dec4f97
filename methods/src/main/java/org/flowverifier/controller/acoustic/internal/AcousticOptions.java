package org.flowverifier.controller.acoustic.internal;

import static org.flowverifier.controller.result.internal.RequestOption.Command.ANALYZE;
import static org.flowverifier.controller.result.internal.RequestOption.Command.MEASURE;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.internal.RequestOption;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;

/**
 * The options that only the acoustic method has.
 *
 * @param mode the index of the mode to track; without it, the first in the config
 * @param unregulated whether the flow falls with the tank's pressure
 */
public record AcousticOptions(Optional<Integer> mode, boolean unregulated) {
    public static final RequestOption<Integer> MODE = RequestOption.of(
                    "mode", Integer.class, (text, gas) -> index(text))
            .offered("N", "Acoustic: the mode's index.", MEASURE, ANALYZE);
    public static final RequestOption<Boolean> UNREGULATED = RequestOption.flag("unregulated")
            .offered(
                    "",
                    "Acoustic: the flow falls with the pressure. Gives its mean, and the flow against time.",
                    MEASURE,
                    ANALYZE);

    public static final List<RequestOption<?>> ALL = List.of(MODE, UNREGULATED);

    public static AcousticOptions of(Request request) {
        return new AcousticOptions(
                request.options().get(MODE), request.options().isSet(UNREGULATED));
    }

    public static void checkCombination(Set<String> given) {
        if (given.contains(UNREGULATED.name()) && given.contains("nominal")) {
            throw new InputException("An unregulated flow has no nominal value. Leave out --nominal or --unregulated.");
        }
    }

    private static int index(String text) {
        if (!text.matches("[0-9]{1,3}")) {
            throw new InputException(Words.quote(text) + " is not a mode's index, such as 2.");
        }
        return Integer.parseInt(text);
    }
}
