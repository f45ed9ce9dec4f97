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
import org.flowverifier.controller.result.internal.MfcContext;
import org.flowverifier.controller.result.internal.OptionValues;
import org.flowverifier.controller.result.internal.RequestParser;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jspecify.annotations.Nullable;

/**
 * What to measure.
 *
 * @param task {@link #MEASURE}, or one of the method's tools
 * @param durationS the span that is fitted; without it the box decides
 * @param monteCarloTrials present if the uncertainty is also to be propagated by Monte Carlo
 * @param options those that only this method has
 * @param mfcContext what the config adds about the MFC
 */
@SuppressWarnings("InlineMeSuggester") // What replaces the deprecated members is partly internal.
public record Request(
        String methodName,
        String task,
        Gas gas,
        Optional<Double> nominalMolPerS,
        Optional<Double> tolerance,
        Optional<Double> durationS,
        Optional<String> mfc,
        Optional<Integer> monteCarloTrials,
        OptionValues options,
        MfcContext mfcContext) {
    public static final String MEASURE = "measure";

    /** @deprecated Use {@link Text#parse}, which serves every method and checks the options. */
    @Deprecated
    public Request(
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
        this(
                method.label(),
                task,
                gas,
                nominalMolPerS,
                tolerance,
                durationS,
                mfc,
                UntypedOptions.count(figures, UntypedOptions.MONTE_CARLO),
                UntypedOptions.values(mode, unregulated, partitionOpen, figures),
                MfcContext.NONE);
    }

    /** A request as it was typed, which is also how it travels to the service. Options are named without their dashes. */
    public record Text(
            @Nullable String method,
            @Nullable String task,
            @Nullable Map<String, String> options) {
        /** Takes the options as name, value, name, value and so on. A null value means that the option was not given. */
        public static Text of(String method, String task, @Nullable Object... namesAndValues) {
            return new Text(method, task, Map.of()).with(namesAndValues);
        }

        /** The options of a command that is not a measurement. */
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

        /** Checks and parses the request. The user's own gases are loaded only if they are needed. */
        public Request parse(Supplier<List<Gas>> ownGases) {
            return RequestParser.parse(this, ownGases);
        }
    }

    public Request withTolerance(Optional<Double> share) {
        return new Request(
                methodName, task, gas, nominalMolPerS, share, durationS, mfc, monteCarloTrials, options, mfcContext);
    }

    public Request withMfcContext(MfcContext context) {
        return new Request(
                methodName, task, gas, nominalMolPerS, tolerance, durationS, mfc, monteCarloTrials, options, context);
    }

    public boolean isMeasurement() {
        return task.equals(MEASURE);
    }

    /** The task as one of the method's constants. Refuses a task that the method does not have. */
    public <T extends Enum<T>> T task(T[] known) {
        return Arrays.stream(known)
                .filter(any -> Words.label(any).equals(task))
                .findFirst()
                .orElseThrow(() ->
                        new InputException("The method " + methodName + " has no task " + Words.quote(task) + "."));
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

    /** Parses a molar flow or a mass flow, and returns it as a molar flow. */
    public static Quantity molar(String text, Gas gas) {
        Quantity flow = Quantity.parse(text, Dimension.FLOW, Dimension.MASS_FLOW);
        return flow.dimension() == Dimension.FLOW
                ? flow
                : new Quantity(
                        flow.value() / gas.molarMassKgPerMol(),
                        flow.standardUncertainty() / gas.molarMassKgPerMol(),
                        Dimension.FLOW);
    }

    /** @deprecated Use {@link #methodName}. */
    @Deprecated
    public Method method() {
        return Method.of(methodName);
    }

    /** @deprecated Each method reads its own options into a record. */
    @Deprecated
    public Optional<Integer> mode() {
        return options.get(UntypedOptions.MODE, Integer.class);
    }

    /** @deprecated Each method reads its own options into a record. */
    @Deprecated
    public boolean unregulated() {
        return options.get(UntypedOptions.UNREGULATED, Boolean.class).orElse(false);
    }

    /** @deprecated Each method reads its own options into a record. */
    @Deprecated
    public Optional<Boolean> partitionOpen() {
        return options.get(UntypedOptions.PARTITION, Boolean.class);
    }

    /** @deprecated Each method reads its own options into a record. */
    @Deprecated
    public Map<String, Quantity> figures() {
        return UntypedOptions.figures(options, monteCarloTrials);
    }

    /** @deprecated Each method reads its own options into a record. */
    @Deprecated
    public Optional<Double> figure(String name) {
        return quantity(name).map(Quantity::value);
    }

    /** @deprecated Each method reads its own options into a record. */
    @Deprecated
    public Optional<Quantity> quantity(String name) {
        return Optional.ofNullable(figures().get(name));
    }
}
