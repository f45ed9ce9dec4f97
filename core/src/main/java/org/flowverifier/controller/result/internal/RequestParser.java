package org.flowverifier.controller.result.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.flowverifier.controller.internal.Extensions;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** Checks a request as it was typed, and parses its options. */
public final class RequestParser {
    public static final String GAS_NEEDED = "--gas is needed: the gas's formula, name or CAS number.";

    private static final RequestOption<Quantity> NOMINAL = RequestOption.flow("nominal", "1e-12 sccm", "100000 slm");
    private static final RequestOption<Quantity> TOLERANCE =
            RequestOption.quantity("tolerance", Dimension.RATIO, "1 ppm", "100 %");
    private static final RequestOption<Integer> MONTE_CARLO = RequestOption.count("monte-carlo", 10_000, 2_000_000);
    private static final String GAS = "gas";
    private static final String DURATION = "duration";
    private static final String MFC = "mfc";
    private static final Set<String> COMMON_OPTIONS =
            Set.of(GAS, NOMINAL.name(), TOLERANCE.name(), DURATION, MFC, MONTE_CARLO.name());

    private RequestParser() {}

    public static Request parse(Request.Text text, Supplier<List<Gas>> ownGases) {
        RequestRules method = methodOf(text);
        Map<String, String> given = Objects.requireNonNullElse(text.options(), Map.of());
        refuseOtherOptions(method, given);
        if (given.containsKey(TOLERANCE.name()) && !given.containsKey(NOMINAL.name())) {
            throw new InputException("--tolerance needs the flow that is expected: give --setpoint or --nominal.");
        }
        method.checkCombination(given.keySet());
        String gasName = given.get(GAS);
        if (gasName == null) {
            throw new InputException(GAS_NEEDED);
        }
        Gas gas = GasCatalog.find(gasName, ownGases);
        RequestOption<Quantity> duration =
                RequestOption.quantity(DURATION, Dimension.TIME, "1 s", method.longestDuration());
        return new Request(
                method.name(),
                Objects.requireNonNullElse(text.task(), Request.MEASURE),
                gas,
                NOMINAL.read(given, gas).map(Quantity::value),
                TOLERANCE.read(given, gas).map(Quantity::value),
                duration.read(given, gas).map(Quantity::value),
                Optional.ofNullable(given.get(MFC)).map(Words::name),
                MONTE_CARLO.read(given, gas),
                ownValues(method, given, gas),
                MfcContext.NONE);
    }

    /** Refuses a method that is not registered, and suggests the nearest. */
    public static RequestRules methodOf(Request.Text text) {
        String name = String.valueOf(text.method());
        try {
            return Extensions.named(RequestRules.class, "method", name);
        } catch (InputException unknown) {
            List<String> near = Words.nearest(name, Extensions.names(RequestRules.class));
            throw near.isEmpty()
                    ? unknown
                    : new InputException(unknown.getMessage() + " Did you mean " + near.get(0) + "?", unknown);
        }
    }

    private static OptionValues ownValues(RequestRules method, Map<String, String> given, Gas gas) {
        Map<String, Object> values = new HashMap<>();
        for (RequestOption<?> option : method.options()) {
            option.read(given, gas).ifPresent(value -> values.put(option.name(), value));
        }
        return new OptionValues(values);
    }

    private static void refuseOtherOptions(RequestRules method, Map<String, String> given) {
        given.forEach((name, value) -> {
            if (value == null || !(COMMON_OPTIONS.contains(name) || has(method, name))) {
                throw new InputException(Extensions.all(RequestRules.class).stream()
                        .filter(other -> has(other, name) && !has(method, name))
                        .findFirst()
                        .map(owner -> "--" + name + " belongs to the method " + owner.name() + ".")
                        .orElse("The option " + Words.quote(name) + " is unknown, or has no value."));
            }
        });
    }

    private static boolean has(RequestRules method, String optionName) {
        return method.options().stream().anyMatch(option -> option.name().equals(optionName));
    }
}
