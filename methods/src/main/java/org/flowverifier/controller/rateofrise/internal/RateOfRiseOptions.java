package org.flowverifier.controller.rateofrise.internal;

import static org.flowverifier.controller.result.internal.RequestOption.Command.ANALYZE;
import static org.flowverifier.controller.result.internal.RequestOption.Command.MEASURE;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.internal.OptionValues;
import org.flowverifier.controller.result.internal.RequestOption;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.units.Quantity;

/**
 * The options that only rate of rise has.
 *
 * @param partitionOpen how the partition valve stands, or stood in a log that does not say
 * @param relax whether the gas settles after the fill, so that no model of its heating is needed
 * @param knownFlowMolPerS the flow from which a tool finds a volume
 * @param targetUncertainty the relative expanded uncertainty to reach
 */
public record RateOfRiseOptions(
        Optional<Boolean> partitionOpen,
        boolean relax,
        Optional<Quantity> knownFlowMolPerS,
        Optional<Double> targetUncertainty) {
    public static final RequestOption<Boolean> PARTITION = RequestOption.either("partition", "open", "shut")
            .offered("open|shut", "Rate of rise: how the partition valve stood, if the log does not say.", ANALYZE);
    public static final RequestOption<Boolean> RELAX = RequestOption.flag("relax")
            .offered(
                    "",
                    "Rate of rise: let the gas settle after the fill. This replaces a chamber's temperature curve, or checks a tube's thermal model.",
                    MEASURE,
                    ANALYZE);
    public static final RequestOption<Quantity> KNOWN_FLOW = RequestOption.flow("flow", "1e-6 sccm", "100000 slm");
    public static final RequestOption<Quantity> TARGET_UNCERTAINTY = RequestOption.targetUncertainty()
            .offered(
                    "SHARE",
                    "Rate of rise: the expanded uncertainty to reach, such as 0.05%. The box chooses the pressures, the time and the number of fills. Default: 0.06%, or near the best that the rig can do.",
                    MEASURE);

    public static final List<RequestOption<?>> ALL = List.of(PARTITION, RELAX, KNOWN_FLOW, TARGET_UNCERTAINTY);

    public static RateOfRiseOptions of(Request request) {
        OptionValues given = request.options();
        return new RateOfRiseOptions(
                given.get(PARTITION), given.isSet(RELAX), given.get(KNOWN_FLOW), given.value(TARGET_UNCERTAINTY));
    }

    public static void checkCombination(Set<String> given) {
        if (given.contains(TARGET_UNCERTAINTY.name()) && given.contains("duration")) {
            throw new InputException(
                    "With --target-uncertainty the box chooses how long to fit. Leave out either it or --duration.");
        }
    }
}
