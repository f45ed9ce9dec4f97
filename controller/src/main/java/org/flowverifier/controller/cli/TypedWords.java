package org.flowverifier.controller.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.flowverifier.controller.cli.internal.common.TimeLimits;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Unit;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Rewrites the forms that people type naturally into the ones that the parser takes. */
final class TypedWords {
    /** As in 19.7 uPa s, or 7 days ago. */
    private static final int MOST_WORDS_AFTER_A_NUMBER = 2;

    /** Options with these labels take a count, a name or a list, which a unit never follows. */
    private static final Set<String> NOT_QUANTITIES = Set.of("N", "NAME", "GAS", "LIST", "COMMAND", "TEXT");

    private TypedWords() {}

    /** Turns {@code help calibrate mfc} into {@code calibrate mfc --help}. */
    static List<String> withHelpAsOption(List<String> words) {
        if (words.isEmpty() || !words.get(0).equals("help")) {
            return words;
        }
        return Stream.concat(
                        words.stream().filter(word -> !word.equals("help") && !word.startsWith("-")),
                        Stream.of("--help"))
                .toList();
    }

    /** Joins an option's number with the unit that follows it, so that {@code --nominal 100 sccm} needs no quotes. It also joins the words of a time or of a gas's name. */
    static List<String> withQuantitiesJoined(List<String> words, CommandSpec root) {
        List<String> joined = new ArrayList<>();
        CommandSpec command = root;
        int next = 0;
        while (next < words.size() && !words.get(next).equals("--")) {
            String word = words.get(next++);
            CommandLine below = command.subcommands().get(word);
            if (below != null) {
                command = below.getCommandSpec();
            }
            int equals = word.indexOf('=');
            OptionSpec option = word.startsWith("--")
                    ? command.optionsMap().get(equals < 0 ? word : word.substring(0, equals))
                    : null;
            if (option == null || option.arity().max() == 0 || (equals < 0 && next == words.size())) {
                joined.add(word);
                continue;
            }
            if (equals < 0) {
                joined.add(word);
                word = words.get(next++);
            }
            int count = wordsOfValue(option, word.substring(equals + 1), words.subList(next, words.size()));
            joined.add(count == 0 ? word : word + " " + String.join(" ", words.subList(next, next + count)));
            next += count;
        }
        joined.addAll(words.subList(next, words.size()));
        return joined;
    }

    /** How many of the following words belong to the option's value. */
    private static int wordsOfValue(OptionSpec option, String value, List<String> following) {
        if (following.isEmpty() || following.get(0).startsWith("-")) {
            return 0;
        }
        boolean time = option.type() == Instant.class;
        boolean quantity = option.type() == String.class
                && !NOT_QUANTITIES.contains(option.paramLabel())
                && value.matches("[+\\-\u2212]?[\\d.,]+(\\([\\d.]+\\))?([eE][+-]?\\d+)?");
        for (int count = Math.min(MOST_WORDS_AFTER_A_NUMBER, following.size()); count > 0; count--) {
            String rest = String.join(" ", following.subList(0, count));
            if ((time && isTime(value + " " + rest))
                    || (option.paramLabel().equals("GAS") && GasCatalog.isBuiltIn(value + " " + rest))
                    || (quantity && Unit.find(rest).isPresent())) {
                return count;
            }
        }
        return quantity && isMisspeltUnit(following.get(0)) ? 1 : 0;
    }

    /** It is joined too, so that the error is about the unit, and not about a stray word. */
    private static boolean isMisspeltUnit(String word) {
        List<String> units = Stream.of(Dimension.values())
                .flatMap(dimension -> Unit.symbols(dimension).stream())
                .toList();
        return word.matches("[a-zA-Z/]{3,}") && !Words.nearest(word, units).isEmpty() && Files.notExists(Path.of(word));
    }

    private static boolean isTime(String text) {
        try {
            var unused = TimeLimits.since(text, Instant.EPOCH);
            return true;
        } catch (InputException notATime) {
            return false;
        }
    }
}
