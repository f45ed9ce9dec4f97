package org.flowverifier.controller.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.Version;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Run;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.MonteCarlo;
import org.flowverifier.metrology.uncertainty.Verdict;
import org.flowverifier.metrology.units.Constants;
import org.jspecify.annotations.Nullable;

/** A result: the same JSON on the command line, in the journal and on MQTT. A tool's has a task, and figures in place of a flow. */
public record Result(
        int schema,
        String id,
        String time,
        String method,
        @Nullable String task,
        @Nullable String gas,
        @Nullable String mfc,
        boolean simulated,
        boolean valid,
        List<String> problems,
        List<String> warnings,
        @Nullable Flow flow,
        @Nullable Double relativeExpandedUncertainty,
        @Nullable Double coverageFactor,
        List<Term> budget,
        @Nullable Drawn monteCarlo,
        @Nullable Double nominalSccm,
        @Nullable Double tolerancePercent,
        @Nullable Double errorPercent,
        @Nullable String verdict,
        @Nullable Fault fault,
        Map<String, Object> details,
        List<Calibration> calibrations,
        @Nullable List<Calibration> calibrated,
        long lostSamples,
        @Nullable String recording,
        String softwareVersion,
        @Nullable Long sequence) {
    /** One that has not been stored, and so has no sequence. */
    public Result(
            int schema,
            String id,
            String time,
            String method,
            @Nullable String task,
            @Nullable String gas,
            @Nullable String mfc,
            boolean simulated,
            boolean valid,
            List<String> problems,
            List<String> warnings,
            @Nullable Flow flow,
            @Nullable Double relativeExpandedUncertainty,
            @Nullable Double coverageFactor,
            List<Term> budget,
            @Nullable Drawn monteCarlo,
            @Nullable Double nominalSccm,
            @Nullable Double tolerancePercent,
            @Nullable Double errorPercent,
            @Nullable String verdict,
            @Nullable Fault fault,
            Map<String, Object> details,
            List<Calibration> calibrations,
            @Nullable List<Calibration> calibrated,
            long lostSamples,
            @Nullable String recording,
            String softwareVersion) {
        this(
                schema,
                id,
                time,
                method,
                task,
                gas,
                mfc,
                simulated,
                valid,
                problems,
                warnings,
                flow,
                relativeExpandedUncertainty,
                coverageFactor,
                budget,
                monteCarlo,
                nominalSccm,
                tolerancePercent,
                errorPercent,
                verdict,
                fault,
                details,
                calibrations,
                calibrated,
                lostSamples,
                recording,
                softwareVersion,
                null);
    }

    /** An sccm is at 273.15 K and 101.325 kPa, as an ideal gas. */
    public record Flow(
            @JsonProperty("mol_s") double molPerS,
            @JsonProperty("g_s") double gramsPerS,
            double sccm) {}

    /** A line of the budget. Its share is of the variance. */
    public record Term(String source, double relativeStandardUncertainty, double share) {}

    /** The flow by Monte Carlo, with its 95 % interval. */
    public record Drawn(
            int trials,
            @JsonProperty("mean_mol_s") double meanMolPerS,
            double relativeStandardUncertainty,
            @JsonProperty("low_mol_s") double lowMolPerS,
            @JsonProperty("high_mol_s") double highMolPerS,
            boolean confirmsBudget) {}

    /** Where the readings came from, and how and when their run ended. */
    public record Origin(String id, boolean simulated, Run.Ending ending, Optional<Path> recording, Instant time) {
        public Origin(String id, boolean simulated, Run.Ending ending, Optional<Path> recording) {
            this(id, simulated, ending, recording, Instant.now());
        }
    }

    /** Sorts by time, and stays unique when the clock is set back. */
    public static String newId() {
        return now().replaceAll("[-:]", "") + "-" + UUID.randomUUID().toString().substring(24);
    }

    public static Result of(Request request, Finding finding, Origin origin) {
        Optional<Budget> flow = finding.flowMolPerS();
        boolean valid = (flow.isPresent() || !request.isMeasurement())
                && finding.problems().isEmpty();
        Optional<Double> ratio = flow.filter(unused -> valid)
                .flatMap(found -> request.nominalMolPerS().map(nominal -> found.value() / nominal));
        Optional<Verdict> verdict = ratio.flatMap(measured -> request.tolerance()
                .map(tolerance -> Verdict.of(
                        measured - 1, tolerance, measured * flow.orElseThrow().relativeExpandedUncertainty())));
        long lost = origin.ending.lostSamples();
        return new Result(
                Json.SCHEMA,
                origin.id,
                stamp(origin.time),
                request.methodName(),
                request.isMeasurement() ? null : request.task(),
                request.gas().formula(),
                request.mfc().orElse(null),
                origin.simulated,
                valid,
                finding.problems(),
                finding.withWarnings(
                                lost == 0
                                        ? List.of()
                                        : List.of(
                                                lost + " samples were lost. Check the processor's load and the disk."))
                        .warnings(),
                flow.map(found -> new Flow(
                                found.value(),
                                1e3 * found.value() * request.gas().molarMassKgPerMol(),
                                found.value() / Constants.MOL_PER_S_PER_SCCM))
                        .orElse(null),
                flow.map(Budget::relativeExpandedUncertainty).orElse(null),
                flow.map(Budget::coverageFactor).orElse(null),
                flow.map(Result::terms).orElse(List.of()),
                flow.filter(unused -> valid)
                        .flatMap(found -> request.monteCarloTrials().map(trials -> drawn(MonteCarlo.of(found, trials))))
                        .orElse(null),
                request.nominalMolPerS()
                        .map(nominal -> asTyped(nominal / Constants.MOL_PER_S_PER_SCCM))
                        .orElse(null),
                request.tolerance().map(tolerance -> asTyped(100 * tolerance)).orElse(null),
                ratio.map(measured -> 100 * (measured - 1)).orElse(null),
                verdict.map(Verdict::label).orElse(null),
                origin.ending.fault().orElse(null),
                finding.details(),
                finding.used(),
                calibrated(finding),
                lost,
                origin.recording.map(Path::toString).orElse(null),
                Version.NUMBER);
    }

    /** For a tool that made no run of its own. */
    public static Result ofTool(Method method, String task, Finding finding, boolean simulated) {
        return new Result(
                Json.SCHEMA,
                newId(),
                now(),
                method.label(),
                task,
                null,
                null,
                simulated,
                finding.problems().isEmpty(),
                finding.problems(),
                finding.warnings(),
                null,
                null,
                null,
                List.of(),
                null,
                null,
                null,
                null,
                null,
                null,
                finding.details(),
                finding.used(),
                calibrated(finding),
                0,
                null,
                Version.NUMBER);
    }

    /** A tool's result, as that of a whole MFC. */
    public Result about(Gas itsGas, String name, Optional<Verdict> judged, Optional<Fault> cause) {
        return new Result(
                schema,
                id,
                time,
                method,
                task,
                itsGas.formula(),
                name,
                simulated,
                valid,
                problems,
                warnings,
                flow,
                relativeExpandedUncertainty,
                coverageFactor,
                budget,
                monteCarlo,
                nominalSccm,
                tolerancePercent,
                errorPercent,
                judged.map(Verdict::label).orElse(null),
                cause.orElse(null),
                details,
                calibrations,
                calibrated,
                lostSamples,
                recording,
                softwareVersion,
                sequence);
    }

    /** With its place among the messages of the result topic, which the journal gives it. */
    public Result withSequence(@Nullable Long place) {
        return new Result(
                schema,
                id,
                time,
                method,
                task,
                gas,
                mfc,
                simulated,
                valid,
                problems,
                warnings,
                flow,
                relativeExpandedUncertainty,
                coverageFactor,
                budget,
                monteCarlo,
                nominalSccm,
                tolerancePercent,
                errorPercent,
                verdict,
                fault,
                details,
                calibrations,
                calibrated,
                lostSamples,
                recording,
                softwareVersion,
                place);
    }

    /** An invalid run calibrates nothing. */
    private static @Nullable List<Calibration> calibrated(Finding finding) {
        return finding.calibrated().isEmpty() || !finding.problems().isEmpty() ? null : finding.calibrated();
    }

    private static Drawn drawn(MonteCarlo found) {
        return new Drawn(
                found.trials(),
                found.mean(),
                found.standardUncertainty() / found.mean(),
                found.low(),
                found.high(),
                found.confirmsBudget());
    }

    private static List<Term> terms(Budget flow) {
        return flow.terms().stream()
                .map(term -> new Term(term.source(), term.standardUncertainty() / flow.value(), flow.share(term)))
                .toList();
    }

    /** Undoes the rounding of a trip through SI. */
    private static double asTyped(double value) {
        return Double.parseDouble(Words.digits(value, 12));
    }

    private static String now() {
        return stamp(Instant.now());
    }

    private static String stamp(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
