package org.flowverifier.controller.cli.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.internal.Extensions;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.methods.internal.TextLayout;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.MfcCalibrationDetails;
import org.flowverifier.metrology.Words;

/** A result for a person to read. An invalid one shows its reasons, and any flow only as a marked estimate. */
public final class ResultText {
    private ResultText() {}

    public static Table of(Result result) {
        String subject = result.task() == null
                ? result.gas() + " by " + result.method().replace('-', ' ')
                : result.method() + " " + result.task();
        var table =
                new Table(subject + (result.simulated() ? " (SIMULATED)" : "") + (result.valid() ? "" : ": INVALID"));
        if (result.task() != null && (result.valid() || hasPoints(result))) {
            DetailsText.add(table, result.details());
            Optional.ofNullable(result.verdict())
                    .ifPresent(verdict -> table.row("Verdict", "%s", verdict.toUpperCase(Locale.ROOT)));
        } else if (result.valid()) {
            addFlow(table, result);
            DetailsText.addToFlow(table, result.details(), layout(result));
        } else if (result.flow() != null) {
            addBestEstimate(table, result, result.flow());
        }
        for (Calibration used : result.calibrations()) {
            table.row(
                    "Calibration",
                    "%s%s: %s %s, of %s",
                    used.name(),
                    used.subject() == null ? "" : " for " + used.subject(),
                    used.estimate().concise(),
                    used.unit(),
                    String.valueOf(used.time()));
        }
        if (result.calibrated() != null && result.recording() == null && result.gas() != null) {
            table.row("Note", "This calibration was not stored. Only runs made by the service are stored.");
        }
        result.problems().forEach(problem -> table.row("Problem", "%s", problem));
        result.warnings().forEach(warning -> table.row("Warning", "%s", warning));
        return table;
    }

    /** An MFC's calibration that was cut short still shows the points that it measured. */
    private static boolean hasPoints(Result result) {
        return MfcCalibrationDetails.of(result)
                .map(MfcCalibrationDetails::points)
                .isPresent();
    }

    /** A stored result may be of a method that is no longer installed. */
    private static TextLayout layout(Result result) {
        return Extensions.find(MeasurementMethod.class, result.method())
                .map(method -> method.textLayout(result.details()))
                .orElse(TextLayout.PLAIN);
    }

    /** Shows few digits and no interval, since the budget does not cover whatever made the result invalid. */
    private static void addBestEstimate(Table table, Result result, Result.Flow flow) {
        String sccm = Words.digits(flow.sccm(), 3) + " sccm";
        String molar = Words.digits(flow.molPerS(), 3) + " mol/s";
        boolean molarFirst = layout(result).leadsWithMolPerS();
        table.row("Best estimate", "NOT VALID: about %s (%s)", molarFirst ? molar : sccm, molarFirst ? sccm : molar);
        table.row("", "Its error is unknown. Do not use it to accept or adjust anything.");
    }

    private static void addFlow(Table table, Result result) {
        Result.Flow flow = Objects.requireNonNull(result.flow());
        double expanded = Objects.requireNonNull(result.relativeExpandedUncertainty());
        boolean molarFirst = layout(result).leadsWithMolPerS();
        String sccm = " sccm (at 273.15 K and 101.325 kPa)";
        table.row(
                "Flow",
                "%s",
                molarFirst ? interval(flow.molPerS(), expanded) + " mol/s" : interval(flow.sccm(), expanded) + sccm);
        table.row(
                "",
                "%s, %s g/s",
                molarFirst ? Words.digits(flow.sccm(), 6) + sccm : Words.digits(flow.molPerS(), 6) + " mol/s",
                Words.digits(flow.gramsPerS(), 6));
        table.row(
                "Uncertainty",
                "%s %% (95 %% coverage, k = %.2f)",
                Words.digits(100 * expanded, 2),
                Objects.requireNonNull(result.coverageFactor()));
        Result.Drawn drawn = result.monteCarlo();
        if (drawn != null) {
            table.row(
                    "Monte Carlo",
                    "%+.4f %% to %+.4f %% in %d trials, which %s the linear budget",
                    100 * (drawn.lowMolPerS() / flow.molPerS() - 1),
                    100 * (drawn.highMolPerS() / flow.molPerS() - 1),
                    drawn.trials(),
                    drawn.confirmsBudget() ? "confirms" : "DOES NOT confirm");
        }
        if (result.errorPercent() != null && result.nominalSccm() != null) {
            table.row(
                    "Error",
                    "%+.3f %% of the nominal %s sccm",
                    result.errorPercent(),
                    Words.digits(result.nominalSccm(), 6));
        }
        if (result.verdict() != null && result.tolerancePercent() != null) {
            table.row(
                    "Verdict",
                    "%s, against a tolerance of %s %%",
                    result.verdict().toUpperCase(Locale.ROOT),
                    Words.digits(result.tolerancePercent(), 6));
        }
        table.row("Budget", "%-18s %10s %7s", "source", "standard", "share");
        for (Result.Term term : result.budget()) {
            table.row(
                    "",
                    "%-18s %8.4f %% %5.1f %%",
                    term.source(),
                    100 * term.relativeStandardUncertainty(),
                    100 * term.share());
        }
    }

    /** Rounds the uncertainty to two significant digits, and the value to the same decimal place. */
    private static String interval(double value, double expandedShare) {
        int exponent = value > 0 && value < 1e-3 ? (int) Math.floor(Math.log10(value)) : 0;
        BigDecimal uncertainty = new BigDecimal(expandedShare * value, new MathContext(2)).movePointLeft(exponent);
        String text = BigDecimal.valueOf(value)
                        .movePointLeft(exponent)
                        .setScale(uncertainty.scale(), RoundingMode.HALF_EVEN)
                        .toPlainString()
                + " +/- " + uncertainty.toPlainString();
        return exponent == 0 ? text : "(" + text + ")e" + exponent;
    }
}
