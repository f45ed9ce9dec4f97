package org.flowverifier.controller.cli.internal.common;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.cli.internal.text.DetailsText;
import org.flowverifier.controller.cli.internal.text.ResultText;
import org.flowverifier.controller.cli.internal.text.StatusText;
import org.flowverifier.controller.cli.internal.text.Table;
import org.flowverifier.controller.mfc.MfcCalibration;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.controller.service.Status;
import org.flowverifier.controller.service.internal.UnavailableStatus;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} option, and the streams. Progress goes to standard error, so standard output holds the answer alone. */
public final class Output {
    public record Several(int schema, boolean valid, List<Result> results) {}

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--json", description = "Print one JSON document, and nothing else.")
    private boolean json;

    public void show(Object document, String text) {
        command.commandLine().getOut().println(json ? Json.write(document) : text.stripTrailing());
    }

    /** Shows a result, and returns its exit code. */
    public int show(Result result) {
        Table table = ResultText.of(result);
        show(
                result,
                (result.recording() == null ? table : table.row("Recording", "%s", result.recording())).toString()
                        + (MfcCalibration.TASK.equals(result.task())
                                ? "For its certificate: flowverifier report " + result.id()
                                : ""));
        if (json && result.fault() != null) {
            progress().println("flowverifier: " + result.fault().message());
        }
        return ExitCode.of(result);
    }

    /** Shows one result by itself, or several as a list. Returns the worst of their exit codes. */
    public int show(List<Result> results) {
        if (results.size() == 1) {
            return show(results.get(0));
        }
        show(
                new Several(Json.SCHEMA, results.stream().allMatch(Result::valid), results),
                IntStream.range(0, results.size())
                        .mapToObj(i -> i + 1 + " of " + results.size() + ": " + ResultText.of(results.get(i)))
                        .collect(Collectors.joining("\n")));
        return results.stream().mapToInt(ExitCode::of).max().orElseThrow();
    }

    /** Shows figures that are not a measurement. */
    public int show(String title, Record figures, List<String> warnings) {
        Map<String, Object> document = new LinkedHashMap<>(DetailsRecords.toMap(figures));
        var table = new Table(title);
        DetailsText.add(table, document);
        warnings.forEach(warning -> table.row("Warning", "%s", warning));
        document.put("warnings", warnings);
        document.put("schema", Json.SCHEMA);
        show(document, table.toString());
        return ExitCode.GOOD;
    }

    public int show(Status status) {
        show(status, StatusText.of(status));
        return status.isHealthy() ? ExitCode.GOOD : ExitCode.FAULT;
    }

    public int show(UnavailableStatus status) {
        show(status, StatusText.of(status));
        if (json) {
            progress().println("flowverifier: " + status.error());
        }
        return status.exitCode();
    }

    public PrintWriter progress() {
        return command.commandLine().getErr();
    }
}
