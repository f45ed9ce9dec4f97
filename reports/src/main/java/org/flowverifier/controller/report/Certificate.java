package org.flowverifier.controller.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flowverifier.controller.config.RecordsConfig;
import org.flowverifier.controller.plot.Plot;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.MfcCalibrationDetails;
import org.flowverifier.controller.result.internal.MfcCalibrationDetails.Point;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.series.Columns;
import org.jspecify.annotations.Nullable;

/** Lays out a result as a printable certificate. */
public final class Certificate {
    static final String DECISION_RULE =
            "The verdict follows ILAC-G8, with a guard band of one expanded uncertainty U. It is pass if the error is within the tolerance less U, "
                    + "conditional pass within the tolerance, conditional fail within the tolerance plus U, and otherwise fail. U is for about 95 % coverage.";
    static final String SIMULATED = "SIMULATED. No gas was measured. This is not a certificate of any instrument.";
    static final String INVALID = "INVALID. These figures must not be relied on.";

    private Certificate() {}

    /**
     * Makes the certificate of a measurement or of an MFC's calibration.
     *
     * @param run the measurement whose uncertainty budget is shown: the result itself or, for an MFC's calibration, the
     *     point with the largest uncertainty
     * @param fit the plot of that measurement's readings
     */
    public static Page of(Result result, RecordsConfig records, Optional<Result> run, Optional<Plot> fit) {
        var page = new Page("Certificate of flow calibration");
        if (result.simulated()) {
            page.mark(SIMULATED);
        }
        if (!result.valid()) {
            page.mark(INVALID);
        }
        page.facts(facts(result, records));
        Optional<MfcCalibrationDetails> range =
                MfcCalibrationDetails.of(result).filter(details -> details.points() != null);
        if (range.isPresent()) {
            range(page, range.get());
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
                            + (any.id().equals(result.id())
                                    ? ""
                                    : " of the point with the largest uncertainty, " + any.id()))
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
        MfcCalibrationDetails.of(result).ifPresent(details -> {
            put.accept("Serial number", details.serial());
            put.accept("Note", details.note());
        });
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

    private static void range(Page page, MfcCalibrationDetails details) {
        page.heading("Results")
                .paragraph(Words.format(
                        "Flows are in %s at %s. Full scale is %s. The tolerance is %s %% of the setpoint plus %s %% of full scale.",
                        details.unit(),
                        details.referenceConditions(),
                        Words.digits(details.fullScale(), 6),
                        Words.digits(details.tolerancePercentOfReading(), 4),
                        Words.digits(details.tolerancePercentOfFullScale(), 4)));
        page.table(
                List.of("Setpoint", "Way", "Flow", "Error, %", "U (k = 2), %", "Tolerance, %", "Verdict"),
                details.measuredPoints().stream()
                        .map(point -> List.of(
                                Words.digits(point.setpoint(), 6),
                                point.way(),
                                Words.digits(point.flow(), 6),
                                Words.format("%+.3f", point.errorPercent()),
                                Words.digits(2 * point.uErrorPercent(), 2),
                                Words.digits(point.tolerancePercent(), 3),
                                point.verdict()))
                        .toList());
        page.heading("Figures").facts(figures(details)).plot(errorPlot(details));
    }

    private static Map<String, String> figures(MfcCalibrationDetails details) {
        String ofFullScale = "% of full scale";
        Map<String, String> figures = new LinkedHashMap<>();
        putFigure(figures, "Gain error", details.gainErrorPercent(), details.uGainErrorPercent(), "%");
        putFigure(figures, "Linearity", details.linearityPercentFs(), details.uLinearityPercentFs(), ofFullScale);
        putFigure(figures, "Hysteresis", details.hysteresisPercentFs(), details.uHysteresisPercentFs(), ofFullScale);
        putFigure(figures, "Repeatability", details.repeatabilityPercentFs(), null, ofFullScale);
        List<Double> curve = Objects.requireNonNullElse(details.correction(), List.of());
        if (!curve.isEmpty()) {
            IntToDoubleFunction coefficient = power -> power < curve.size() ? curve.get(power) : 0;
            figures.put(
                    "Flow at the setpoint s",
                    Words.format(
                            "%.5g %+.6g s %+.5g s²",
                            coefficient.applyAsDouble(0), coefficient.applyAsDouble(1), coefficient.applyAsDouble(2)));
        }
        return figures;
    }

    /** Shows the uncertainty expanded with k = 2. A figure that is null is left out. */
    private static void putFigure(
            Map<String, String> figures,
            String name,
            @Nullable Double value,
            @Nullable Double standardUncertainty,
            String unit) {
        if (value != null) {
            String uncertainty = standardUncertainty == null ? "" : " ± " + Words.digits(2 * standardUncertainty, 2);
            figures.put(name, Words.format("%.3f", value) + uncertainty + " " + unit);
        }
    }

    /** The tolerance is drawn only on the side of zero where the gain error lies. */
    private static Plot errorPlot(MfcCalibrationDetails details) {
        double side = Objects.requireNonNullElse(details.gainErrorPercent(), 0.0);
        return new Plot(
                "",
                "Setpoint, " + details.unit(),
                List.of(Plot.Panel.of(
                        "Error, % of the setpoint",
                        new Plot.Curve(Point.UP, againstSetpoint(details, Point.UP, Point::errorPercent)),
                        new Plot.Curve(Point.DOWN, againstSetpoint(details, Point.DOWN, Point::errorPercent)),
                        new Plot.Curve(
                                "tolerance",
                                againstSetpoint(
                                        details, Point.UP, point -> Math.copySign(point.tolerancePercent(), side))))),
                List.of());
    }

    private static Columns againstSetpoint(MfcCalibrationDetails details, String way, ToDoubleFunction<Point> value) {
        var rows = new Columns(2);
        details.measuredPoints().stream()
                .filter(point -> point.way().equals(way))
                .forEach(point -> rows.add(point.setpoint(), value.applyAsDouble(point)));
        return rows;
    }
}
