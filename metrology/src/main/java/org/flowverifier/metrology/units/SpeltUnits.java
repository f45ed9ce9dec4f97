package org.flowverifier.metrology.units;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Parses units that are spelt out wholly or in part: hPascal, millibars, degrees Celsius, litres per minute. */
final class SpeltUnits {
    /** Names that take a prefix, and their symbols. */
    private static final Map<String, String> METRIC = names(
            "Pa pascal pascals",
            "bar bar bars",
            "Torr torr torrs",
            "s second seconds sec secs sec. sek. sekunde sekunden sek seconde secondes",
            "K kelvin kelvins",
            "L litre litres liter liters",
            "g gram grams gramm",
            "m metre metres meter meters",
            "V volt volts",
            "Hz hertz",
            "poise poise");

    private static final Map<String, String> OTHERS = names(
            "min min. minute minuten",
            "h hour stunde stunden",
            "days day",
            "atm atmosphere atmospheres",
            "mTorr microns",
            "degC centigrade",
            "L/min lpm",
            "cm3 cubiccentimetre cubiccentimeter cubiccentimetres cubiccentimeters",
            "m3 cubicmetre cubicmeter cubicmetres cubicmeters",
            "Pas pascalsecond pascalseconds",
            "mPas millipascalsecond millipascalseconds");

    private static final Map<String, Double> PREFIXES = Map.ofEntries(
            Map.entry("nano", 1e-9),
            Map.entry("micro", 1e-6),
            Map.entry("mikro", 1e-6),
            Map.entry("milli", 1e-3),
            Map.entry("centi", 1e-2),
            Map.entry("deci", 1e-1),
            Map.entry("hecto", 1e2),
            Map.entry("hekto", 1e2),
            Map.entry("kilo", 1e3),
            Map.entry("mega", 1e6));
    private static final Map<String, Double> PREFIX_LETTERS =
            Map.of("u", 1e-6, "μ", 1e-6, "m", 1e-3, "h", 1e2, "H", 1e2, "k", 1e3, "K", 1e3);

    private static final Map<List<Dimension>, Dimension> QUOTIENTS = Map.of(
            List.of(Dimension.VOLUME, Dimension.TIME), Dimension.VOLUME_FLOW,
            List.of(Dimension.MASS, Dimension.TIME), Dimension.MASS_FLOW,
            List.of(Dimension.MASS, Dimension.VOLUME), Dimension.DENSITY);

    private static final Pattern PER = Pattern.compile("/|(?i:per|pro)");
    private static final Pattern DEGREES = Pattern.compile("^(degrees?|deg|grad|°)\\.?(?=.)");

    private SpeltUnits() {}

    /** The text must contain no spaces. */
    static Optional<Unit> find(String text, Function<String, Optional<Unit>> bySymbol) {
        String[] parts = PER.split(text, -1);
        if (parts.length != 2) {
            return single(text, bySymbol);
        }
        return single(parts[0], bySymbol)
                .flatMap(top -> single(parts[1], bySymbol)
                        .flatMap(bottom -> Optional.ofNullable(
                                        QUOTIENTS.get(List.of(top.dimension(), bottom.dimension())))
                                .map(dimension -> new Unit(dimension, top.scale() / bottom.scale(), 0))));
    }

    private static Optional<Unit> single(String text, Function<String, Optional<Unit>> bySymbol) {
        String word = text.toLowerCase(Locale.ROOT);
        String scale = DEGREES.matcher(word).replaceFirst("");
        if (!scale.equals(word)) {
            return bySymbol.apply(OTHERS.getOrDefault(scale, scale))
                    .filter(unit -> unit.dimension() == Dimension.TEMPERATURE);
        }
        return bySymbol.apply(METRIC.getOrDefault(word, OTHERS.getOrDefault(word, text)))
                .or(() -> PREFIXES.entrySet().stream()
                        .filter(prefix -> word.startsWith(prefix.getKey()))
                        .findFirst()
                        .flatMap(prefix -> {
                            String rest = word.substring(prefix.getKey().length());
                            return bySymbol.apply(METRIC.getOrDefault(rest, rest))
                                    .filter(unit -> METRIC.containsKey(rest)
                                            || List.of("pa", "s", "l", "v", "hz")
                                                    .contains(rest))
                                    .map(unit -> times(prefix.getValue(), unit));
                        }))
                .or(() -> afterLetter(text, bySymbol));
    }

    private static Optional<Unit> afterLetter(String text, Function<String, Optional<Unit>> bySymbol) {
        String symbol = text.isEmpty() ? null : METRIC.get(text.substring(1).toLowerCase(Locale.ROOT));
        if (symbol == null) {
            return Optional.empty();
        }
        String letter = text.substring(0, 1);
        if (symbol.equals("Pa") && letter.equalsIgnoreCase("m")) {
            // The prefix may be milli or mega. Its case can be trusted only if the text is in mixed case.
            return text.startsWith("Pas", 1) ? bySymbol.apply(letter + symbol) : Optional.empty();
        }
        return Optional.ofNullable(PREFIX_LETTERS.get(letter))
                .flatMap(factor -> bySymbol.apply(symbol).map(unit -> times(factor, unit)));
    }

    private static Unit times(double factor, Unit unit) {
        return new Unit(unit.dimension(), factor * unit.scale(), 0);
    }

    /** Each line is a symbol and then its names. */
    private static Map<String, String> names(String... lines) {
        Map<String, String> symbols = new HashMap<>();
        for (String line : lines) {
            List<String> words = List.of(line.split(" ", -1));
            words.subList(1, words.size()).forEach(name -> symbols.put(name, words.get(0)));
        }
        return Map.copyOf(symbols);
    }
}
