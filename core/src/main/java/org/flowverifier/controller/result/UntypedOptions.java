package org.flowverifier.controller.result;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.flowverifier.controller.result.internal.OptionValues;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** Converts options to and from the form that {@link Request}'s deprecated members use: quantities by name. */
final class UntypedOptions {
    static final String MODE = "mode";
    static final String UNREGULATED = "unregulated";
    static final String PARTITION = "partition";
    static final String MONTE_CARLO = "monte-carlo";

    private static final String REPEATS = "repeats";
    private static final String RELAX = "relax";

    private UntypedOptions() {}

    static OptionValues values(
            Optional<Integer> mode,
            boolean unregulated,
            Optional<Boolean> partitionOpen,
            Map<String, Quantity> figures) {
        Map<String, Object> values = new HashMap<>(figures);
        values.remove(MONTE_CARLO);
        values.computeIfPresent(RELAX, (name, any) -> true);
        count(figures, REPEATS).ifPresent(repeats -> values.put(REPEATS, repeats));
        mode.ifPresent(index -> values.put(MODE, index));
        partitionOpen.ifPresent(open -> values.put(PARTITION, open));
        if (unregulated) {
            values.put(UNREGULATED, true);
        }
        return new OptionValues(values);
    }

    static Optional<Integer> count(Map<String, Quantity> figures, String name) {
        return Optional.ofNullable(figures.get(name)).map(count -> (int) count.value());
    }

    static Map<String, Quantity> figures(OptionValues values, Optional<Integer> monteCarloTrials) {
        Map<String, Quantity> figures = new TreeMap<>();
        for (String name : values.byName().keySet()) {
            values.get(name, Quantity.class).ifPresent(quantity -> figures.put(name, quantity));
        }
        values.get(REPEATS, Integer.class).ifPresent(repeats -> figures.put(REPEATS, number(repeats)));
        monteCarloTrials.ifPresent(trials -> figures.put(MONTE_CARLO, number(trials)));
        if (values.get(RELAX, Boolean.class).orElse(false)) {
            figures.put(RELAX, number(1));
        }
        return figures;
    }

    private static Quantity number(int value) {
        return new Quantity(value, 0, Dimension.RATIO);
    }
}
