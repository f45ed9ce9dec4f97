package org.flowverifier.controller.procedure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.loop.Run;
import org.flowverifier.controller.plot.Plot;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.DetailLabel;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.LineFit;

/** What a log shows: one finding, or one for each of its fills. */
public record Analysis(List<Finding> findings, LogReader.Summary log) {
    /** Adds the reader's warnings to each finding. A recording of a run that faulted is invalid, as the run was. */
    public static Analysis of(List<Finding> findings, LogReader.Summary log) {
        List<String> problems = log.fault()
                .map(code -> List.of(
                        "The run ended with the fault " + Words.quote(code) + ", so its readings cannot be relied on."))
                .orElse(List.of());
        return new Analysis(
                findings.stream()
                        .map(finding -> finding.withProblems(problems).withWarnings(log.warnings()))
                        .toList(),
                log);
    }

    public static Analysis of(Finding finding, LogReader.Summary log) {
        return of(List.of(finding), log);
    }

    public List<Result> toResults(Request request) {
        return findings.stream()
                .map(finding -> Result.of(
                        request,
                        finding,
                        new Result.Origin(
                                Result.newId(),
                                log.simulated(),
                                new Run.Ending(Optional.empty(), 0),
                                Optional.empty())))
                .toList();
    }

    /** The readings with the fitted spans shaded, and each fit's residuals. */
    public Plot plot(String title) {
        List<Columns> fits =
                findings.stream().flatMap(finding -> finding.fitted().stream()).toList();
        List<Plot.Panel> panels = new ArrayList<>();
        log.overview()
                .forEach((name, rows) ->
                        panels.add(Plot.Panel.of(DetailLabel.of(name).heading(), new Plot.Curve("", rows))));
        panels.add(new Plot.Panel(
                "Residual (ppm of the change)",
                fits.stream().map(fit -> new Plot.Curve("", residualsPpm(fit))).toList(),
                Optional.empty()));
        return new Plot(
                title + (log.simulated() ? " (simulated)" : ""),
                "Time (s). The fitted span is shaded",
                panels,
                fits.stream()
                        .map(fit -> new Plot.Span(fit.timeS(0), fit.timeS(fit.size() - 1)))
                        .toList());
    }

    private static Columns residualsPpm(Columns amountsMol) {
        double[] timesS = amountsMol.column(0);
        LineFit line = LineFit.ordinary(timesS, amountsMol.column(1));
        return Columns.of(
                timesS,
                IntStream.range(0, timesS.length)
                        .mapToDouble(i -> 1e6
                                * (amountsMol.get(1, i) - line.at(timesS[i]).value())
                                / (line.slope().value() * amountsMol.durationS()))
                        .toArray());
    }
}
