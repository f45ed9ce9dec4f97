package org.flowverifier.controller.result;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.flowverifier.controller.Method;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * What to measure.
 *
 * @param task {@link #MEASURE}, or one of the method's tools
 * @param durationS the span that is fitted; without it the box decides
 * @param partitionOpen how the partition valve stood, for a log that does not say
 * @param figures further options by name, in SI
 */
public record Request(
        Method method,
        String task,
        Gas gas,
        Optional<Double> nominalMolPerS,
        Optional<Double> tolerance,
        Optional<Double> durationS,
        Optional<Integer> mode,
        boolean unregulated,
        Optional<Boolean> partitionOpen,
        Optional<String> mfc,
        Map<String, Quantity> figures) {
    public static final String MEASURE = "measure";

    /** The options that only one method has, without their dashes. */
    private static final Map<Method, List<String>> OWN_OPTIONS = Map.of(
            Method.ACOUSTIC,
            List.of("mode", "unregulated"),
            Method.RATE_OF_RISE,
            List.of("partition", "relax", "flow", "target-uncertainty"),
            Method.PISTON,
            List.of("fill-pressure", "target-flow", "repeats", "oil-pressure"));

    private static final List<String> COMMON_OPTIONS =
            List.of("gas", "nominal", "tolerance", "duration", "mfc", "monte-carlo");

    /** A request as it was typed, which is also how it travels to the service. Options are named without their dashes. */
    public record Text(
            @Nullable String method,
            @Nullable String task,
            @Nullable Map<String, String> options) {
        /** From each option's name and value in turn. One whose value is null was not given. */
        public static Text of(String method, String task, @Nullable Object... namesAndValues) {
            return new Text(method, task, Map.of()).with(namesAndValues);
        }

        /** For a command that is no measurement. */
        public static Text ofOptions(@Nullable Object... namesAndValues) {
            return new Text(null, null, Map.of()).with(namesAndValues);
        }

        public Optional<String> option(String name) {
            return Optional.ofNullable(options).map(given -> given.get(name));
        }

        public Text with(@Nullable Object... namesAndValues) {
            Map<String, String> all = new TreeMap<>(Objects.requireNonNullElse(options, Map.of()));
            for (int i = 0; i < namesAndValues.length; i += 2) {
                if (namesAndValues[i + 1] != null) {
                    all.put(String.valueOf(namesAndValues[i]), String.valueOf(namesAndValues[i + 1]));
                }
            }
            return new Text(method, task, all);
        }

        public Request parse() {
            return parse(List::of);
        }

        /** The user's own gases are asked for only if they are needed. */
        public Request parse(Supplier<List<Gas>> ownGases) {
            Method chosen = Method.of(String.valueOf(method));
            Map<String, String> given = Objects.requireNonNullElse(options, Map.of());
            OWN_OPTIONS.forEach((owner, names) -> names.forEach(name -> {
                if (given.containsKey(name) && owner != chosen) {
                    throw new InputException("--" + name + " belongs to the method " + owner.label() + ".");
                }
            }));
            given.forEach((name, value) -> {
                if (value == null
                        || (!COMMON_OPTIONS.contains(name)
                                && !OWN_OPTIONS.getOrDefault(chosen, List.of()).contains(name))) {
                    throw new InputException("The option " + Words.quote(name) + " is unknown, or has no value.");
                }
            });
            if (given.containsKey("tolerance") && !given.containsKey("nominal")) {
                throw new InputException("--tolerance needs --nominal, the flow that the MFC is set to.");
            } else if (given.containsKey("unregulated") && given.containsKey("nominal")) {
                throw new InputException(
                        "An unregulated flow has no nominal value. Leave out --nominal or --unregulated.");
            } else if (given.containsKey("target-uncertainty") && given.containsKey("duration")) {
                throw new InputException(
                        "With --target-uncertainty the box chooses how long to fit. Leave out one of it and --duration.");
            } else if (given.get("gas") == null) {
                throw new InputException("--gas is needed: the gas's formula, name or CAS number.");
            }
            Gas gas = GasCatalog.find(given.get("gas"), ownGases);
            return new Request(
                    chosen,
                    Objects.requireNonNullElse(task, MEASURE),
                    gas,
                    Request.option(
                            "--nominal",
                            given.get("nominal"),
                            text -> molar(text, gas).within("1e-12 sccm", "100000 slm")),
                    Request.option(
                            "--tolerance",
                            given.get("tolerance"),
                            text -> Quantity.parse(text, Dimension.RATIO).within("1 ppm", "100 %")),
                    Request.option(
                            "--duration",
                            given.get("duration"),
                            text -> Quantity.parse(text, Dimension.TIME)
                                    .within("1 s", chosen == Method.PISTON ? "24 h" : "4 h")),
                    Optional.ofNullable(given.get("mode")).map(Request::index),
                    isFirst("unregulated", given.getOrDefault("unregulated", "no"), "yes", "no"),
                    Optional.ofNullable(given.get("partition"))
                            .map(text -> isFirst("--partition", text, "open", "shut")),
                    Optional.ofNullable(given.get("mfc")).map(Words::name),
                    figures(given, gas));
        }

        private static Map<String, Quantity> figures(Map<String, String> given, Gas gas) {
            Function<String, Quantity> pressure =
                    text -> Quantity.parse(text, Dimension.PRESSURE).within("1 Pa", "10 MPa");
            Map<String, Function<String, Quantity>> parsers = Map.of(
                    "fill-pressure",
                    pressure,
                    "oil-pressure",
                    pressure,
                    "target-flow",
                    text -> molar(text, gas).within("1e-15 mol/s", "1e-4 mol/s"),
                    "target-uncertainty",
                    text -> Quantity.parse(text, Dimension.RATIO).within("1 ppm", "2 %"),
                    "repeats",
                    text -> count(text, 1, 100),
                    "monte-carlo",
                    text -> count(text, 10_000, 2_000_000),
                    "flow",
                    text -> molar(text, gas).within("1e-6 sccm", "100000 slm"));
            Map<String, Quantity> figures = new TreeMap<>();
            parsers.forEach((name, parser) ->
                    quantity("--" + name, given.get(name), parser).ifPresent(value -> figures.put(name, value)));
            if (isFirst("relax", given.getOrDefault("relax", "no"), "yes", "no")) {
                figures.put("relax", new Quantity(1, 0, Dimension.RATIO));
            }
            return figures;
        }
    }

    public Request withTolerance(Optional<Double> share) {
        return new Request(
                method, task, gas, nominalMolPerS, share, durationS, mode, unregulated, partitionOpen, mfc, figures);
    }

    public boolean isMeasurement() {
        return task.equals(MEASURE);
    }

    public Optional<Double> figure(String name) {
        return quantity(name).map(Quantity::value);
    }

    public Optional<Quantity> quantity(String name) {
        return Optional.ofNullable(figures.get(name));
    }

    /** The task, as one of those that the method has. */
    public <T extends Enum<T>> T task(T[] known) {
        return Arrays.stream(known)
                .filter(any -> Words.label(any).equals(task))
                .findFirst()
                .orElseThrow(() ->
                        new InputException("The method " + method.label() + " has no task " + Words.quote(task) + "."));
    }

    /** The SI value of an option, if it was given. */
    public static Optional<Double> option(String name, @Nullable String text, Function<String, Quantity> parser) {
        return quantity(name, text, parser).map(Quantity::value);
    }

    public static Optional<Quantity> quantity(String name, @Nullable String text, Function<String, Quantity> parser) {
        try {
            return Optional.ofNullable(text).map(parser);
        } catch (InputException refusal) {
            throw refusal.at(name);
        }
    }

    private static boolean isFirst(String option, String text, String first, String second) {
        if (!text.equalsIgnoreCase(first) && !text.equalsIgnoreCase(second)) {
            throw new InputException(option + " must be " + first + " or " + second + ".");
        }
        return text.equalsIgnoreCase(first);
    }

    private static Quantity count(String text, int least, int most) {
        if (!text.matches("[1-9][0-9]{0,8}") || Integer.parseInt(text) > most || Integer.parseInt(text) < least) {
            throw new InputException(Words.quote(text) + " is not a whole number from " + least + " to " + most + ".");
        }
        return new Quantity(Integer.parseInt(text), 0, Dimension.RATIO);
    }

    private static int index(String text) {
        if (!text.matches("[0-9]{1,3}")) {
            throw new InputException("--mode: " + Words.quote(text) + " is not a mode's index, such as 2.");
        }
        return Integer.parseInt(text);
    }

    /** A flow or a mass flow, as a flow. */
    public static Quantity molar(String text, Gas gas) {
        Quantity flow = Quantity.parse(text, Dimension.FLOW, Dimension.MASS_FLOW);
        return flow.dimension() == Dimension.FLOW
                ? flow
                : new Quantity(
                        flow.value() / gas.molarMassKgPerMol(),
                        flow.standardUncertainty() / gas.molarMassKgPerMol(),
                        Dimension.FLOW);
    }
}
