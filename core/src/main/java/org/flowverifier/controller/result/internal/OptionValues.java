package org.flowverifier.controller.result.internal;

import java.util.Map;
import java.util.Optional;
import org.flowverifier.metrology.units.Quantity;

/** The parsed values of a method's own options. Each method reads them into a record. */
public record OptionValues(Map<String, Object> byName) {
    public OptionValues {
        byName = Map.copyOf(byName);
    }

    public <T> Optional<T> get(RequestOption<T> option) {
        return get(option.name(), option.type());
    }

    public <T> Optional<T> get(String name, Class<T> type) {
        return Optional.ofNullable(byName.get(name)).filter(type::isInstance).map(type::cast);
    }

    /** The SI value of a quantity. */
    public Optional<Double> value(RequestOption<Quantity> option) {
        return get(option).map(Quantity::value);
    }

    public boolean isSet(RequestOption<Boolean> flag) {
        return get(flag).orElse(false);
    }
}
