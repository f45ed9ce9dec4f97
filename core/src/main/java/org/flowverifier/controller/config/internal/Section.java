package org.flowverifier.controller.config.internal;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** One table of the config file. Its errors name the line and the key. */
public final class Section {
    /** The dimension of a quantity, and the least and the most that it may be. */
    public record Range(Dimension dimension, String least, String most) {}

    private final TomlTable table;
    private final String prefix;
    private final Optional<Section> parent;

    private final Map<String, Set<String>> accepted;

    /** Notes the keys that each table accepts in the map. */
    public Section(TomlTable root, Map<String, Set<String>> accepted) {
        this(root, "", Optional.empty(), accepted);
    }

    private Section(TomlTable table, String prefix, Optional<Section> parent, Map<String, Set<String>> accepted) {
        this.accepted = accepted;
        this.parent = parent;
        this.table = table;
        this.prefix = prefix;
    }

    /** Refuses any other key, so that a misspelt one cannot fall back to a default. */
    public Section allowing(String... known) {
        accepted.computeIfAbsent(prefix, unused -> new TreeSet<>()).addAll(List.of(known));
        for (String key : table.keySet()) {
            if (!List.of(known).contains(key)) {
                List<String> near = Words.nearest(key, List.of(known));
                throw error(
                        key,
                        "unknown key. "
                                + (near.isEmpty()
                                        ? "Known here: " + String.join(", ", known) + "."
                                        : "Did you mean " + String.join(" or ", near) + "?"));
            }
        }
        return this;
    }

    public Section allowing(List<String> usual, List<String> further) {
        return allowing(Stream.concat(usual.stream(), further.stream()).toArray(String[]::new));
    }

    /** This table, with the other's values as defaults. */
    public Section over(Section other) {
        return new Section(table, prefix, Optional.of(other), accepted);
    }

    public boolean has(String key) {
        return table.contains(List.of(key));
    }

    /** A table that is left out is empty. */
    public Section section(String key) {
        return new Section(
                typed(key, TomlTable.class, "a section, [" + prefix + key + "]").orElseGet(() -> Toml.parse("")),
                prefix + key + ".",
                Optional.empty(),
                accepted);
    }

    public List<Section> sections(String key) {
        accepted.putIfAbsent(prefix + key + ".", new TreeSet<>());
        String wanted = "a list of sections, [[" + prefix + key + "]]";
        return typed(key, TomlArray.class, wanted).map(TomlArray::toList).orElse(List.of()).stream()
                .map(item -> new Section(
                        cast(key, item, TomlTable.class, wanted), prefix + key + ".", Optional.empty(), accepted))
                .toList();
    }

    public Optional<String> text(String key) {
        return typed(key, String.class, "text in quotes").map(String::strip);
    }

    public Set<String> keys() {
        return table.keySet();
    }

    /** One of the known words, in any letter case. The default is the first. */
    public String choice(String key, String... known) {
        String given = text(key).orElse(known[0]);
        return Stream.of(known)
                .filter(given::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> error(key, "must be \"" + String.join("\" or \"", known) + "\"."));
    }

    public LocalDate date(String key) {
        return required(key, typed(key, LocalDate.class, "a date without quotes, such as 2027-01-31"));
    }

    public boolean flag(String key, boolean fallback) {
        return typed(key, Boolean.class, "true or false, without quotes").orElse(fallback);
    }

    public List<String> texts(String key) {
        String wanted = "a list of texts in quotes";
        return typed(key, TomlArray.class, wanted).map(TomlArray::toList).orElse(List.of()).stream()
                .map(item -> cast(key, item, String.class, wanted))
                .toList();
    }

    public static Path path(Path folder, String text) {
        if (text.isEmpty() || text.startsWith("~") || text.chars().anyMatch(Character::isISOControl)) {
            throw new InputException("must be a path, absolute or from the config's folder, without ~.");
        }
        return folder.resolve(text).normalize();
    }

    /** Reads a text, and puts the key in front of any refusal. */
    public <T> Optional<T> parsed(String key, Function<String, T> parser) {
        return text(key).map(text -> at(key, () -> parser.apply(text)));
    }

    public double number(String key, double fallback, double least, double most) {
        double value = typed(key, Number.class, "a plain number, without quotes")
                .map(Number::doubleValue)
                .orElse(fallback);
        if (!(value >= least && value <= most)) {
            throw error(key, "must be from " + Words.digits(least, 6) + " to " + Words.digits(most, 6) + ".");
        }
        return value;
    }

    public long integer(String key, long fallback, long least, long most) {
        long value = typed(key, Long.class, "a whole number, without quotes").orElse(fallback);
        if (value < least || value > most) {
            throw error(key, "must be from " + least + " to " + most + ".");
        }
        return value;
    }

    /** One whole number or a list of them, each from 1 up. None if the key is left out. */
    public List<Integer> counts(String key, int most) {
        String wanted = "a whole number from 1 to " + most + " without quotes, or a list of them";
        return raw(key)
                .map(value -> value instanceof TomlArray array ? array.toList() : List.of(value))
                .orElse(List.of())
                .stream()
                .map(item -> {
                    long count = cast(key, item, Long.class, wanted);
                    if (count < 1 || count > most) {
                        throw error(key, "must be " + wanted + ".");
                    }
                    return (int) count;
                })
                .toList();
    }

    /** A list of up to so many plain numbers, none larger than the limit. */
    public List<Double> numbers(String key, int most, double limit) {
        String wanted =
                "a list of up to " + most + " plain numbers, each within " + Words.digits(limit, 3) + " of zero";
        List<Double> values = typed(key, TomlArray.class, wanted).map(TomlArray::toList).orElse(List.of()).stream()
                .map(item -> cast(key, item, Number.class, wanted).doubleValue())
                .toList();
        if (values.size() > most || !values.stream().allMatch(value -> Math.abs(value) <= limit)) {
            throw error(key, "must be " + wanted + ".");
        }
        return values;
    }

    /** A temperature difference in kelvin, so 0.01 °C is 0.01 K. */
    public double temperatureDifference(String key, double fallbackK, String most) {
        return parsed(
                        key,
                        text -> Quantity.parseDifference(text, Dimension.TEMPERATURE)
                                .within("0 K", most))
                .map(Quantity::value)
                .orElse(fallbackK);
    }

    /** The SI value of a quantity, or of the fallback if the key is left out. */
    public double value(String key, String fallback, Range range) {
        return quantity(key, range)
                .orElseGet(() -> Quantity.parse(fallback, range.dimension))
                .value();
    }

    public Optional<Quantity> quantity(String key, Range range) {
        return raw(key).map(value -> quantity(key, value, range));
    }

    /** A required quantity. One without an uncertainty gets the assumed relative uncertainty, and a warning. */
    public Estimate estimate(String key, Range range, String assumed, List<String> warnings) {
        Quantity stated = required(key, quantity(key, range));
        if (stated.standardUncertainty() > 0) {
            return Estimate.of(stated);
        }
        warnings.add("The config gives no uncertainty for " + prefix + key + ", so " + assumed
                + " is assumed. State it in brackets, as in 13.4(1).");
        return Estimate.of(
                stated.value(),
                Math.abs(stated.value())
                        * Quantity.parse(assumed, Dimension.RATIO).value());
    }

    /** A required quantity, or a list of them. */
    public List<Quantity> quantities(String key, Range range) {
        Object value = required(key, raw(key));
        return (value instanceof TomlArray array ? array.toList() : List.of(value))
                .stream().map(item -> quantity(key, item, range)).toList();
    }

    public <T> T required(String key, Optional<T> value) {
        return value.orElseThrow(() -> error(key, "missing. It has no default, since it differs from rig to rig."));
    }

    public InputException error(String key, String complaint) {
        return new InputException(complaint).at(place(key));
    }

    private Quantity quantity(String key, Object value, Range range) {
        String text = cast(key, value, String.class, "a number and its unit, in quotes, such as \"" + range.most + '"');
        return at(key, () -> Quantity.parse(text, range.dimension).within(range.least, range.most));
    }

    private <T> T at(String key, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (InputException refusal) {
            throw refusal.at(place(key));
        }
    }

    private <T> Optional<T> typed(String key, Class<T> type, String wanted) {
        return raw(key).map(value -> cast(key, value, type, wanted));
    }

    private Optional<Object> raw(String key) {
        return Optional.ofNullable(table.get(List.of(key))).or(() -> parent.flatMap(other -> other.raw(key)));
    }

    private <T> T cast(String key, Object value, Class<T> type, String wanted) {
        if (!type.isInstance(value)) {
            throw error(key, "must be " + wanted + ".");
        }
        return type.cast(value);
    }

    private String place(String key) {
        TomlPosition position = table.inputPositionOf(List.of(key));
        String name = prefix + (key.matches("[\\w-]{1,60}") ? key : Words.quote(key));
        return position == null ? name : "line " + position.line() + ", " + name;
    }
}
