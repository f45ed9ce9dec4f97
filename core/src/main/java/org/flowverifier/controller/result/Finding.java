package org.flowverifier.controller.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.Budget;

/**
 * The outcome of a method's analysis, from which a {@link Result} is made.
 *
 * @param flowMolPerS absent if the readings show no flow
 * @param problems why the flow must not be relied on
 * @param details figures of the method, with units in their names
 * @param used the stored calibrations that it rests on
 * @param calibrated the calibrations that it makes
 * @param fitted the amounts of gas that were fitted, against time
 */
public record Finding(
        Optional<Budget> flowMolPerS,
        List<String> problems,
        List<String> warnings,
        Map<String, Object> details,
        List<Calibration> used,
        List<Calibration> calibrated,
        List<Columns> fitted) {
    public static final String FIT_DURATION = "fit_duration_s";

    /** A calibration that is not finite becomes a problem, so that no tool can store it. */
    public Finding {
        for (Calibration found : calibrated) {
            if (problems.isEmpty()
                    && !(Double.isFinite(found.value()) && Double.isFinite(found.standardUncertainty()))) {
                problems = List.of(
                        "The readings give no finite value and uncertainty for the calibration \"" + found.name()
                                + "\", so it is not stored. Check that the sensors' readings change, and repeat.");
            }
        }
    }

    public Finding(
            Optional<Budget> flowMolPerS, List<String> problems, List<String> warnings, Map<String, Object> details) {
        this(flowMolPerS, problems, warnings, details, List.of(), List.of(), List.of());
    }

    public static Finding none(String problem) {
        return new Finding(Optional.empty(), List.of(problem), List.of(), Map.of());
    }

    /** A tool's figures, from its record of details. */
    public static Finding of(Record details) {
        return new Finding(Optional.empty(), List.of(), List.of(), DetailsRecords.toMap(details));
    }

    /** @deprecated Use {@link #of(Record)}. */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public static Finding of(Details details) {
        return new Finding(Optional.empty(), List.of(), List.of(), details.map());
    }

    public Finding withFlow(Budget flow) {
        return new Finding(Optional.of(flow), problems, warnings, details, used, calibrated, fitted);
    }

    public Finding withProblems(List<String> more) {
        return new Finding(flowMolPerS, joined(problems, more), warnings, details, used, calibrated, fitted);
    }

    public Finding withWarnings(List<String> more) {
        return new Finding(flowMolPerS, problems, joined(warnings, more), details, used, calibrated, fitted);
    }

    public Finding withDetails(Map<String, Object> more) {
        Map<String, Object> all = new LinkedHashMap<>(details);
        all.putAll(more);
        return new Finding(flowMolPerS, problems, warnings, all, used, calibrated, fitted);
    }

    public Finding using(List<Calibration> more) {
        return new Finding(flowMolPerS, problems, warnings, details, joined(used, more), calibrated, fitted);
    }

    public Finding calibrating(Calibration found) {
        return new Finding(flowMolPerS, problems, warnings, details, used, joined(calibrated, List.of(found)), fitted);
    }

    public Finding fitting(List<Columns> amountsMol) {
        return new Finding(flowMolPerS, problems, warnings, details, used, calibrated, amountsMol);
    }

    /** Adds a warning with the likely reason if the fitted span is much shorter than the requested duration. */
    public Finding noticingShortFit(Request request, String reason) {
        boolean cutShort = details.get(FIT_DURATION) instanceof Double fittedS
                && fittedS < 0.9 * request.durationS().orElse(0.0);
        return withWarnings(
                cutShort
                        ? List.of("The span that was fitted is shorter than the duration that was asked for. " + reason)
                        : List.of());
    }

    private static <T> List<T> joined(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }
}
