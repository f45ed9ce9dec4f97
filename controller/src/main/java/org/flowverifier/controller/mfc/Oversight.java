package org.flowverifier.controller.mfc;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.mfc.internal.DriftCheck;
import org.flowverifier.controller.mfc.internal.DueDateCheck;
import org.flowverifier.controller.mfc.internal.MfcRequests;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.mfc.Drift;

/**
 * Adds warnings to a result if its MFC is drifting, or if a calibration is overdue.
 *
 * @deprecated The service uses {@link DriftCheck}, {@link DueDateCheck} and {@link MfcRequests}, to which this delegates.
 */
@Deprecated
public record Oversight(Config config, Optional<JournalReader> journal, boolean simulated, Instant now) {
    public static Request completed(Config config, Request request) {
        return MfcRequests.withConfiguredTolerance(config, request);
    }

    public static List<Result> alike(List<Result> results, double nominalSccm) {
        return DriftCheck.atSameFlow(results, nominalSccm);
    }

    public static Drift.Offset error(Result result) {
        return DriftCheck.error(result);
    }

    public Finding review(Request request, Finding finding) {
        Finding dated = new DueDateCheck(config.records(), now).apply(finding);
        return journal.map(past -> new DriftCheck(past, simulated, now).apply(request, dated))
                .orElse(dated);
    }

    public static Details details(Drift drift, double tolerancePercent) {
        var details = new Details();
        DetailsRecords.toMap(DriftCheck.Figures.of(drift, tolerancePercent)).forEach(details::put);
        return details;
    }
}
