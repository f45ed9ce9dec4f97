package org.flowverifier.controller.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.config.RecordsConfig;
import org.flowverifier.controller.plot.Plot;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.series.Columns;
import org.jspecify.annotations.Nullable;

/** A result as a page to print. */
public final class Certificate {
    static final String DECISION_RULE =
            "The verdict follows ILAC-G8, with a guard band of one expanded uncertainty U. It is pass if the error is within the tolerance less U, "
                    + "conditional pass within the tolerance, conditional fail within the tolerance plus U, and otherwise fail. U is for about 95 % coverage.";
    static final String SIMULATED = "SIMULATED. No gas was measured. This is not a certificate of any instrument.";
    static final String INVALID = "INVALID. These figures must not be relied on.";

    private Certificate() {}

    /** The run is the result itself, or for a whole MFC the run whose budget stands for it. */
    public static Page of(Result result, RecordsConfig records, Optional<Result> run, Optional<Plot> fit) {
        var page = new Page("Certificate of flow calibration");
        if (result.simulated()) {
            page.mark(SIMULATED);
        }
        if (!result.valid()) {
            page.mark(INVALID);
        }
        page.facts(facts(result, records));
        JsonNode details = Json.tree(result.details());
        if (details.has("points")) {
            range(page, details);
        } else if (result.valid()) {
            flow(page, result);
        }
        if (!result.problems().isEmpty() || !result.warnings().isEmpty()) {
            page.heading("Problems and warnings");
            Stream.concat(result.problems().stream(), result.warnings().stream())
                    .forEach(page::paragraph);
        }
        page.heading("Decision rule").paragraph(DECISION_RULE);
        run.filter(any -> !any.budget().isEmpty()).ifPresent(any -> {
            page.heading("Uncertainty budget"
                            + (any.id().equals(result.id()) ? "" : " of the least sure run, " + any.id()))
                    .table(
                            List.of("Source", "Standard uncertainty", "Share of the variance"),
                            any.budget().stream()
                                    .map(term -> List.of(
                                            term.source(),
                                            Words.format("%.4f %%", 100 * term.relativeStandardUncertainty()),
                                            Words.format("%.1f %%", 100 * term.share())))
                                    .toList());
            page.heading("Readings and residuals");
            fit.ifPresentOrElse(page::plot, () -> page.paragraph("The run's recording can no longer be read."));
        });
        page.heading("Calibrations used");
        if (!result.calibrations().isEmpty()) {
            page.table(
                    List.of("Name", "Value (standard uncertainty)", "Found", "Result"),
                    result.calibrations().stream()
                            .map(used -> List.of(
                                    used.name() + (used.subject() == null ? "" : ", " + used.subject()),
                                    used.estimate().concise() + " " + used.unit(),
                                    String.valueOf(used.time()),
                                    String.valueOf(used.resultId())))
                            .toList());
        }
        page.paragraph("The box's other constants are those of its config, which is stored with the result.");
        records.due()
                .forEach((name, date) -> page.paragraph("The calibration of " + name + " is due on " + date + "."));
        return page;
    }

    private static Map<String, String> facts(Result result, RecordsConfig records) {
        Map<String, String> facts = new LinkedHashMap<>();
        BiConsumer<String, @Nullable Object> put = (name, value) -> {
            if (value != null && !value.toString().isEmpty()) {
                facts.put(name, value.toString());
            }
        };
        put.accept("Result", result.id() + ", of " + result.time());
        put.accept("MFC", result.mfc());
        put.accept("Serial number", result.details().get("serial"));
        put.accept("Note", result.details().get("note"));
        put.accept("Gas", result.gas());
        put.accept("Method", result.method().replace('-', ' '));
        put.accept("Laboratory", records.laboratory() + "; responsible: " + records.person());
        put.accept("Customer", records.customer());
        put.accept("Software", "flowverifier " + result.softwareVersion());
        put.accept("Verdict", result.verdict() == null ? null : result.verdict().toUpperCase(Locale.ROOT));
        return facts;
    }

    private static void flow(Page page, Result result) {
        Result.Flow flow = Objects.requireNonNull(result.flow());
        page.heading("Result")
                .paragraph(Words.format(
                        "%s sccm (at 273.15 K and 101.325 kPa), or %s mol/s, with an expanded uncertainty of %s %% (k = %.2f).",
                        Words.digits(flow.sccm(), 6),
                        Words.digits(flow.molPerS(), 6),
                        Words.digits(100 * Objects.requireNonNull(result.relativeExpandedUncertainty()), 2),
                        Objects.requireNonNull(result.coverageFactor())));
        if (result.errorPercent() != null) {
            page.paragraph(Words.format(
                            "That is %+.3f %% from the nominal %s sccm",
                            result.errorPercent(), Words.digits(Objects.requireNonNull(result.nominalSccm()), 6))
                    + (result.tolerancePercent() == null
                            ? "."
                            : ", against a tolerance of " + Words.digits(result.tolerancePercent(), 4) + " %."));
        }
    }

    private static void range(Page page, JsonNode details) {
        String unit = details.path("unit").asText();
        List<JsonNode> points = details.path("points").valueStream().toList();
        page.heading("Results")
                .paragraph(Words.format(
                        "Flows are in %s at %s. Full scale is %s. The tolerance is %s %% of the setpoint plus %s %% of full scale.",
                        unit,
                        details.path("reference_conditions").asText(),
                        digits(details, "full_scale", 6),
                        digits(details, "tolerance_percent_of_reading", 4),
                        digits(details, "tolerance_percent_of_full_scale", 4)));
        page.table(
                List.of("Setpoint", "Way", "Flow", "Error, %", "U (k = 2), %", "Tolerance, %", "Verdict"),
                points.stream()
                        .map(point -> List.of(
                                digits(point, "setpoint", 6),
                                point.path("way").asText(),
                                digits(point, "flow", 6),
                                Words.format(
                                        "%+.3f", point.path("error_percent").asDouble()),
                                Words.digits(2 * point.path("u_error_percent").asDouble(), 2),
                                digits(point, "tolerance_percent", 3),
                                point.path("verdict").asText()))
                        .toList());
        Map<String, String> figures = new LinkedHashMap<>();
        for (String name : List.of("Gain error", "Linearity", "Hysteresis", "Repeatability")) {
            String key =
                    name.equals("Gain error") ? "gain_error_percent" : name.toLowerCase(Locale.ROOT) + "_percent_fs";
            if (details.has(key)) {
                figures.put(
                        name,
                        Words.format("%.3f", details.path(key).asDouble())
                                + (details.has("u_" + key)
                                        ? " ± "
                                                + Words.digits(
                                                        2
                                                                * details.path("u_" + key)
                                                                        .asDouble(),
                                                        2)
                                        : "")
                                + (key.endsWith("fs") ? " % of full scale" : " %"));
            }
        }
        JsonNode curve = details.path("correction");
        if (!curve.isEmpty()) {
            figures.put(
                    "Flow at the setpoint s",
                    Words.format(
                            "%.5g %+.6g s %+.5g s²",
                            curve.path(0).asDouble(),
                            curve.path(1).asDouble(),
                            curve.path(2).asDouble()));
        }
        BiFunction<String, ToDoubleFunction<JsonNode>, Plot.Curve> line = (way, value) -> {
            var rows = new Columns(2);
            points.stream()
                    .filter(point -> point.path("way").asText().equals(way.isEmpty() ? "up" : way))
                    .forEach(point -> rows.add(point.path("setpoint").asDouble(), value.applyAsDouble(point)));
            return new Plot.Curve(way.isEmpty() ? "tolerance" : way, rows);
        };
        ToDoubleFunction<JsonNode> error = point -> point.path("error_percent").asDouble();
        page.heading("Figures")
                .facts(figures)
                .plot(new Plot(
                        "",
                        "Setpoint, " + unit,
                        List.of(Plot.Panel.of(
                                "Error, % of the setpoint",
                                line.apply("up", error),
                                line.apply("down", error),
                                line.apply(
                                        "",
                                        point -> Math.copySign(
                                                point.path("tolerance_percent").asDouble(),
                                                details.path("gain_error_percent")
                                                        .asDouble())))),
                        List.of()));
    }

    private static String digits(JsonNode node, String name, int significant) {
        return Words.digits(node.path(name).asDouble(), significant);
    }
}
