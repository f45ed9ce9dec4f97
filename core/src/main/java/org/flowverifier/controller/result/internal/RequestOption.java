package org.flowverifier.controller.result.internal;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/**
 * An option of a request that belongs to one method.
 *
 * @param name without its dashes
 * @param parser reads the value as it was typed, for the request's gas. Its refusals name the option
 * @param help absent if only the method's own subcommands offer the option
 */
public record RequestOption<T>(String name, Class<T> type, BiFunction<String, Gas, T> parser, Optional<Help> help) {
    /** The commands that all methods share. */
    public enum Command {
        MEASURE,
        ANALYZE
    }

    /** How the shared commands offer an option. The value's label is empty for a flag. */
    public record Help(String valueLabel, String description, Set<Command> commands) {}

    /** An option without a value on the command line. It travels as yes or no. */
    public static RequestOption<Boolean> flag(String name) {
        return new RequestOption<>(
                name, Boolean.class, (text, gas) -> isFirst(name, text, "yes", "no"), Optional.empty());
    }

    /** One of two words, in any letter case. The value is true for the first. */
    public static RequestOption<Boolean> either(String name, String first, String second) {
        return new RequestOption<>(
                name, Boolean.class, (text, gas) -> isFirst("--" + name, text, first, second), Optional.empty());
    }

    public static RequestOption<Integer> count(String name, int least, int most) {
        return of(name, Integer.class, (text, gas) -> {
            if (!text.matches("[1-9][0-9]{0,8}") || Integer.parseInt(text) > most || Integer.parseInt(text) < least) {
                throw new InputException(
                        Words.quote(text) + " is not a whole number from " + least + " to " + most + ".");
            }
            return Integer.parseInt(text);
        });
    }

    /** The limits are quantities, such as "1 Pa". */
    public static RequestOption<Quantity> quantity(String name, Dimension dimension, String least, String most) {
        return of(
                name,
                Quantity.class,
                (text, gas) -> Quantity.parse(text, dimension).within(least, most));
    }

    /** The relative expanded uncertainty to reach. Each method that can plan for it offers it in its own words. */
    public static RequestOption<Quantity> targetUncertainty() {
        return quantity("target-uncertainty", Dimension.RATIO, "1 ppm", "2 %");
    }

    /** A molar flow or a mass flow, in mol/s. */
    public static RequestOption<Quantity> flow(String name, String least, String most) {
        return of(name, Quantity.class, (text, gas) -> Request.molar(text, gas).within(least, most));
    }

    /** Puts the option's name in front of the parser's refusals. */
    public static <T> RequestOption<T> of(String name, Class<T> type, BiFunction<String, Gas, T> parser) {
        BiFunction<String, Gas, T> naming = (text, gas) -> {
            try {
                return parser.apply(text, gas);
            } catch (InputException refusal) {
                throw refusal.at("--" + name);
            }
        };
        return new RequestOption<>(name, type, naming, Optional.empty());
    }

    /** This option, offered by those of the shared commands. */
    public RequestOption<T> offered(String valueLabel, String description, Command... commands) {
        return new RequestOption<>(
                name, type, parser, Optional.of(new Help(valueLabel, description, Set.of(commands))));
    }

    Optional<T> read(Map<String, String> given, Gas gas) {
        return Optional.ofNullable(given.get(name)).map(text -> parser.apply(text, gas));
    }

    private static boolean isFirst(String option, String text, String first, String second) {
        if (!text.equalsIgnoreCase(first) && !text.equalsIgnoreCase(second)) {
            throw new InputException(option + " must be " + first + " or " + second + ".");
        }
        return text.equalsIgnoreCase(first);
    }
}
