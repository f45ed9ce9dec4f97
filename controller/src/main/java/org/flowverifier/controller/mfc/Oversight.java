package org.flowverifier.controller.mfc;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.journal.internal.DailyError;
import org.flowverifier.controller.mfc.internal.ErrorHistory;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.mfc.Drift;
import org.flowverifier.metrology.units.Constants;

/** What a result must say beyond its own readings: that its MFC is drifting, or that a calibration has run out. */
public record Oversight(Config config, Optional<JournalReader> journal, boolean simulated, Instant now) {
    static final String DRIFT = "Drift warning: ";
    /** Flows within this share of each other count as one setpoint. */
    private static final double SAME_SHARE = 0.02;

    private static final double DAY_S = 86_400;

    /** A configured MFC brings its own tolerance, and must have its own gas. */
    public static Request completed(Config config, Request request) {
        Optional<MfcConfig> mfc = request.mfc().flatMap(config::mfc);
        if (mfc.isPresent() && !mfc.get().gas().equals(request.gas())) {
            throw new InputException("The config says that this MFC has "
                    + mfc.get().gas().formula() + ", not " + request.gas().formula() + ". Correct one of them.");
        }
        return request.tolerance().isPresent() || !request.isMeasurement()
                ? request
                : request.withTolerance(mfc.flatMap(known -> request.nominalMolPerS()
                        .map(nominal -> known.tolerance().at(nominal / known.fullScaleMolPerS()))));
    }

    /** An MFC's results at about one flow. */
    public static List<Result> alike(List<Result> results, double nominalSccm) {
        return results.stream()
                .filter(result -> result.errorPercent() != null
                        && Math.abs(Objects.requireNonNull(result.nominalSccm()) / nominalSccm - 1) <= SAME_SHARE)
                .toList();
    }

    public static Drift.Offset error(Result result) {
        return new Drift.Offset(
                Instant.parse(result.time()).getEpochSecond() / DAY_S, Objects.requireNonNull(result.errorPercent()));
    }

    public Finding review(Request request, Finding finding) {
        LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
        List<String> warnings = new ArrayList<>();
        config.records().due().forEach((name, date) -> {
            if (date.isBefore(today)) {
                warnings.add("The calibration of " + name + " was due on " + date + ".");
            }
        });
        for (Calibration used : finding.used()) {
            Instant due = Instant.parse(Objects.requireNonNull(used.time()))
                    .plusSeconds((long) config.records().intervalS());
            if (due.isBefore(now)) {
                warnings.add("The stored calibration " + used.name() + " was due on "
                        + LocalDate.ofInstant(due, ZoneOffset.UTC) + ".");
            }
        }
        Finding dated = finding.withWarnings(warnings);
        boolean judged = finding.problems().isEmpty()
                && finding.flowMolPerS().isPresent()
                && request.mfc().isPresent()
                && request.tolerance().isPresent();
        return judged && journal.isPresent() ? withDrift(request, dated, journal.get()) : dated;
    }

    private Finding withDrift(Request request, Finding finding, JournalReader past) {
        double nominalMolPerS = request.nominalMolPerS().orElseThrow();
        double tolerancePercent = 100 * request.tolerance().orElseThrow();
        double nominalSccm = nominalMolPerS / Constants.MOL_PER_S_PER_SCCM;
        List<DailyError> earlier;
        try {
            earlier = past.dailyErrors(
                    request.mfc().orElseThrow(),
                    request.gas().formula(),
                    simulated,
                    (1 - SAME_SHARE) * nominalSccm,
                    (1 + SAME_SHARE) * nominalSccm);
        } catch (ServiceException unreadable) {
            // The flow itself is sound, and must not be lost with the check.
            return finding.withWarnings(List.of("The drift was not checked. " + unreadable.getMessage()));
        }
        Drift drift = new ErrorHistory(earlier)
                .add(
                        now,
                        finding.warnings(),
                        100 * (finding.flowMolPerS().orElseThrow().value() / nominalMolPerS - 1))
                .drift(tolerancePercent);
        return finding.withDetails(details(drift, tolerancePercent).map())
                .withWarnings(
                        !drift.needsAttention(tolerancePercent)
                                ? List.of()
                                : List.of(DRIFT
                                        + Words.format(
                                                "the error is %+.3f %%, from a baseline of %+.3f %%, against a tolerance of %.3g %%",
                                                drift.latest(), drift.baseline(), tolerancePercent)
                                        + drift.daysLeft()
                                                .map(days ->
                                                        Words.format(". Its trend reaches that in %.0f days.", days))
                                                .orElse(".")));
    }

    public static Details details(Drift drift, double tolerancePercent) {
        var details = new Details()
                .put("baseline_error_percent", drift.baseline())
                .put("drift_warning", drift.needsAttention(tolerancePercent));
        drift.perDay().ifPresent(slope -> details.put("drift_percent_per_day", slope));
        drift.daysLeft().filter(Double::isFinite).ifPresent(days -> details.put("days_to_tolerance", days));
        return details;
    }
}
