package org.flowverifier.controller.acoustic.internal;

import static org.flowverifier.controller.result.internal.RequestOption.Command.ANALYZE;
import static org.flowverifier.controller.result.internal.RequestOption.Command.MEASURE;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.internal.OptionValues;
import org.flowverifier.controller.result.internal.RequestOption;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Quantity;

/**
 * The options that only the acoustic method has.
 *
 * @param mode the index of the main mode; without it, the first in the config
 * @param unregulated whether the flow falls with the tank's pressure
 * @param settled whether the flow comes from the amounts of gas at rest before and after it
 * @param targetUncertainty the relative expanded uncertainty that a settled measurement should reach
 */
public record AcousticOptions(
        Optional<Integer> mode, boolean unregulated, boolean settled, Optional<Double> targetUncertainty) {
    public static final RequestOption<Integer> MODE = RequestOption.of(
                    "mode", Integer.class, (text, gas) -> index(text))
            .offered("N", "Acoustic: the main mode's index. Up to two more are tracked with it.", MEASURE, ANALYZE);
    public static final RequestOption<Boolean> UNREGULATED = RequestOption.flag("unregulated")
            .offered(
                    "",
                    "Acoustic: the flow falls with the pressure. Gives its mean, and the flow against time.",
                    MEASURE,
                    ANALYZE);

    public static final RequestOption<Boolean> SETTLED = RequestOption.flag("settled")
            .offered(
                    "",
                    "Acoustic: use the amounts of gas at rest before and after the flow. This takes some minutes, and avoids the error from temperature gradients.",
                    MEASURE,
                    ANALYZE);
    public static final RequestOption<Quantity> TARGET_UNCERTAINTY = RequestOption.targetUncertainty()
            .offered(
                    "SHARE",
                    "Acoustic: the expanded uncertainty to reach, such as 0.1%. It implies --settled, and the box chooses how long the gas flows and rests. Default: near the best that the rig can do.",
                    MEASURE);
    public static final List<RequestOption<?>> ALL = List.of(MODE, UNREGULATED, SETTLED, TARGET_UNCERTAINTY);

    public static AcousticOptions of(Request request) {
        OptionValues given = request.options();
        Optional<Double> target = given.value(TARGET_UNCERTAINTY);
        return new AcousticOptions(
                given.get(MODE), given.isSet(UNREGULATED), given.isSet(SETTLED) || target.isPresent(), target);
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
