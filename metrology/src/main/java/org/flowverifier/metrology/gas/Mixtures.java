package org.flowverifier.metrology.gas;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;

/** Reads a mixture as it is written on a cylinder: "5% SiH4, Ar", "20% O2 in He", "100 ppm PH3 / balance H2". */
final class Mixtures {
    private static final int MAX_GASES = 8;
    private static final Pattern SEPARATOR =
            Pattern.compile("[;/+]|\\sin\\s|,(?=\\s|\\p{L})|(?<=\\p{L}\\d{0,2}),", Pattern.CASE_INSENSITIVE);
    private static final Pattern SHARE =
            Pattern.compile("(?<![\\w.,])(\\d+(?:\\.\\d+)?|\\.\\d+)\\s*(%|ppm)", Pattern.CASE_INSENSITIVE);
    private static final Pattern BALANCE = Pattern.compile("\\bbal(ance\\b|\\.|\\b)", Pattern.CASE_INSENSITIVE);
    private static final String EXAMPLE = " Write it as \"5% SiH4, Ar\", with decimal points.";

    private Mixtures() {}

    static boolean isOne(String text) {
        return text.contains("%") || text.toLowerCase(Locale.ROOT).contains("ppm");
    }

    /** The shares are mole fractions. One gas may be given without a share, and is then the balance. */
    static Gas parse(String text, Function<String, Gas> pure) {
        Map<Gas, Double> shares = new HashMap<>();
        for (String part : SEPARATOR.split(text.replaceAll("\\h", " "), -1)) {
            Matcher share = SHARE.matcher(part);
            double value = share.find()
                    ? Double.parseDouble(share.group(1)) / (share.group(2).equals("%") ? 100 : 1e6)
                    : Double.NaN;
            String name = BALANCE.matcher(share.replaceFirst("")).replaceAll("").strip();
            if (name.isEmpty() || isOne(name) || value == 0 || shares.put(pure.apply(name), value) != null) {
                throw new InputException("The mixture " + Words.quote(text)
                        + " must name each gas once, with one share above zero." + EXAMPLE);
            }
        }
        long unstated = shares.values().stream().filter(share -> share.isNaN()).count();
        double rest = 1
                - shares.values().stream()
                        .filter(share -> !share.isNaN())
                        .mapToDouble(share -> share)
                        .sum();
        if (shares.size() > MAX_GASES || unstated > 1 || (unstated == 1 ? rest < 1e-9 : Math.abs(rest) > 1e-6)) {
            throw new InputException("The shares in " + Words.quote(text)
                    + " must add up to 100 %, or leave the balance to one gas, among up to " + MAX_GASES + "."
                    + EXAMPLE);
        }
        shares.replaceAll((gas, share) -> share.isNaN() ? rest : share);
        // The components are sorted, so that a mixture has the same name however it was typed.
        List<Gas> gases = shares.keySet().stream()
                .sorted(Comparator.<Gas>comparingLong(gas -> Math.round(1e9 * Objects.requireNonNull(shares.get(gas))))
                        .thenComparing(Gas::formula))
                .toList();
        double[] values = gases.stream()
                .mapToDouble(gas -> Objects.requireNonNull(shares.get(gas)))
                .toArray();
        return gases.size() == 1
                ? gases.get(0)
                : new Gas(
                        IntStream.range(0, values.length)
                                .mapToObj(i -> Words.digits(100 * values[i], 9) + "% "
                                        + gases.get(i).formula())
                                .collect(Collectors.joining(", ")),
                        "mixture",
                        new MixtureModel(gases.stream().map(gas -> gas.model).toList(), values),
                        gases.stream().anyMatch(Gas::isPolar));
    }
}
