package org.flowverifier.controller.cli.internal.records;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.text.DetailsText;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.mfc.internal.DriftCheck;
import org.flowverifier.controller.mfc.internal.ErrorHistory;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.mfc.Drift;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "history",
        description = "List the measurements and MFC calibrations in the journal, and each MFC's drift.")
public final class HistoryCommand implements Callable<Integer> {
    private static final List<String> COLUMNS = List.of(
            "id",
            "time",
            "mfc",
            "gas",
            "task",
            "simulated",
            "valid",
            "nominal_sccm",
            "flow_sccm",
            "error_percent",
            "expanded_uncertainty_percent",
            "verdict",
            "sequence");

    /** Its keys are the {@link #COLUMNS}. */
    private record Row(
            String id,
            String time,
            @Nullable String mfc,
            @Nullable String gas,
            String task,
            boolean simulated,
            boolean valid,
            @Nullable Double nominalSccm,
            @Nullable Double flowSccm,
            @Nullable Double errorPercent,
            @Nullable Double expandedUncertaintyPercent,
            @Nullable String verdict,
            @Nullable Long sequence) {}

    private record Document(int schema, List<Map<String, Object>> results, List<Map<String, Object>> drift) {}

    @Option(names = "--mfc", paramLabel = "NAME", description = "Only this MFC's.")
    private @Nullable String mfc;

    @Option(names = "--gas", paramLabel = "GAS", description = "Only this gas's.")
    private @Nullable String gas;

    @Option(names = "--since", paramLabel = "YYYY-MM-DD", description = "From this day on, in UTC.")
    private LocalDate since = LocalDate.EPOCH;

    @Option(names = "--until", paramLabel = "YYYY-MM-DD", description = "Up to and including this day.")
    private LocalDate until = LocalDate.of(9999, 12, 31);

    @Option(names = "--csv", description = "Print CSV.")
    private boolean csv;

    @Mixin
    private ConfigOption config;

    @Mixin
    private Output output;

    @Override
    public Integer call() throws IOException {
        List<Result> results = new JournalReader(config.read().service().stateDirectory())
                .history(
                        mfc,
                        gas == null ? null : GasCatalog.find(gas, config::gases).formula(),
                        since,
                        until);
        List<Map<String, Object>> rows =
                results.stream().map(HistoryCommand::row).toList();
        List<Map<String, Object>> drifts = drifts(results);
        var text = new StringWriter();
        if (csv) {
            try (CsvWriter writer = CsvWriter.builder().build(text)) {
                writer.writeRecord(COLUMNS);
                rows.forEach(row -> writer.writeRecord(COLUMNS.stream()
                        .map(column -> cell(row.getOrDefault(column, "")))
                        .toList()));
            }
        } else {
            text.write(DetailsText.columns(
                    COLUMNS.stream().filter(column -> !column.equals("time")).toList(), rows));
            text.write(
                    drifts.isEmpty()
                            ? ""
                            : "\n"
                                    + DetailsText.columns(
                                            List.of(
                                                    "mfc",
                                                    "gas",
                                                    "simulated",
                                                    "nominal_sccm",
                                                    "baseline_error_percent",
                                                    "latest_error_percent",
                                                    "drift_percent_per_day",
                                                    "days_to_tolerance",
                                                    "drift_warning"),
                                            drifts));
        }
        output.show(new Document(Json.SCHEMA, rows, drifts), text.toString());
        return ExitCode.GOOD;
    }

    /** A spreadsheet would run text that begins like a formula. */
    private static String cell(Object value) {
        return value instanceof String text && text.matches("(?s)[=+@\\s-].*") ? "'" + text : value.toString();
    }

    /** An invalid result shows no figures. */
    private static Map<String, Object> row(Result result) {
        Optional<Result> valid = Optional.of(result).filter(Result::valid);
        return DetailsRecords.toMap(new Row(
                result.id(),
                result.time(),
                result.mfc(),
                result.gas(),
                Objects.requireNonNullElse(result.task(), Request.MEASURE),
                result.simulated(),
                result.valid(),
                result.nominalSccm(),
                valid.map(Result::flow).map(Result.Flow::sccm).orElse(null),
                valid.map(Result::errorPercent).orElse(null),
                valid.map(Result::relativeExpandedUncertainty)
                        .map(share -> 100 * share)
                        .orElse(null),
                valid.map(Result::verdict).orElse(null),
                result.sequence()));
    }

    private record DriftRow(
            @JsonUnwrapped DriftCheck.Figures figures,
            String mfc,
            String gas,
            boolean simulated,
            double nominalSccm,
            double latestErrorPercent) {}

    /** One row of drift figures for each MFC and nominal flow. */
    private static List<Map<String, Object>> drifts(List<Result> results) {
        List<Map<String, Object>> rows = new ArrayList<>();
        results.stream()
                .filter(result -> result.mfc() != null && result.errorPercent() != null)
                .collect(Collectors.groupingBy(
                        result -> Arrays.asList(result.mfc(), result.gas(), result.simulated()),
                        LinkedHashMap::new,
                        Collectors.toCollection(ArrayList::new)))
                .values()
                .forEach(left -> {
                    while (!left.isEmpty()) {
                        Result last = left.get(left.size() - 1);
                        List<Result> alike = DriftCheck.atSameFlow(left, Objects.requireNonNull(last.nominalSccm()));
                        left.removeAll(new HashSet<>(alike));
                        double tolerance =
                                Objects.requireNonNullElse(last.tolerancePercent(), Double.POSITIVE_INFINITY);
                        var errors = new ErrorHistory(List.of());
                        alike.forEach(each -> errors.add(
                                Instant.parse(each.time()),
                                each.warnings(),
                                Objects.requireNonNull(each.errorPercent())));
                        Drift drift = errors.drift(tolerance);
                        rows.add(DetailsRecords.toMap(new DriftRow(
                                DriftCheck.Figures.of(drift, tolerance),
                                String.valueOf(last.mfc()),
                                String.valueOf(last.gas()),
                                last.simulated(),
                                last.nominalSccm(),
                                drift.latest())));
                    }
                });
        return rows;
    }
}
