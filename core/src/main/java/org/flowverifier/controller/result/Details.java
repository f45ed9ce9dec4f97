package org.flowverifier.controller.result;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * A result's own figures, in the order that they are put. Names end in their units.
 *
 * @deprecated Declare a record of the figures, and give it to {@link Finding#of(Record)}.
 */
@Deprecated
public final class Details {
    private final Map<String, Object> figures = new LinkedHashMap<>();

    public Details put(String name, Object value) {
        figures.put(name, value);
        return this;
    }

    /** Its standard uncertainty stands beside it, under its name with u_ in front. */
    public Details put(String name, Estimate estimate) {
        return put(name, estimate.value()).put("u_" + name, estimate.standardUncertainty());
    }

    /** A line to paste into the config. */
    public Details config(String key, Estimate value, String unit) {
        return put("config", key + " = \"" + value.concise() + " " + unit + '"');
    }

    public Map<String, Object> map() {
        return Collections.unmodifiableMap(figures);
    }
}
