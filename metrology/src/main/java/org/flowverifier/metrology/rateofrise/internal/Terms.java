package org.flowverifier.metrology.rateofrise.internal;

import java.util.Arrays;
import java.util.stream.Stream;

/** The names of the budget's terms that the estimator and the planner refer to. They appear in results, so they are fixed. */
public final class Terms {
    public static final String VOLUME = "volume";
    public static final String FIT = "fit";
    public static final String WANDER = "flow wander";
    public static final String TREND = "flow trend";
    public static final String LEAK = "leak";
    public static final String LEAK_CHANGE = "leak change";
    public static final String GAUGE_OFFSET = "gauge offset";
    public static final String RESOLUTION = "gauge resolution";
    public static final String WALL_DRIFT = "temperature drift";
    public static final String TEMPERATURE_RISE = "temperature rise";
    public static final String VISCOUS_DROP = "viscous drop";
    public static final String ADSORPTION = "adsorption";
    public static final String SETTLED = "settled amounts";
    public static final String TWO_FORMS = "two forms";
    public static final String VALVE_TIMING = "valve timing";
    public static final String SHORT_FILLS = "short fills";
    public static final String RELAXATION_CHECK = "relaxation check";
    public static final String FILL_SCATTER = "fill scatter";

    private Terms() {}

    /** The terms that are independent from one fill to the next. */
    public static String[] random() {
        return new String[] {FIT, WANDER, RESOLUTION, SETTLED, VALVE_TIMING, SHORT_FILLS, FILL_SCATTER};
    }

    /** The terms that shrink as the pressure grows. */
    public static String[] lowPressure() {
        return new String[] {VISCOUS_DROP, ADSORPTION};
    }

    /** The terms that depend on how the run went. The others are the rig's own, and no run lowers them. */
    public static String[] ofTheRun() {
        return Stream.of(random(), lowPressure(), new String[] {
                    TREND, LEAK, LEAK_CHANGE, GAUGE_OFFSET, WALL_DRIFT, TWO_FORMS
                })
                .flatMap(Arrays::stream)
                .toArray(String[]::new);
    }
}
