package org.flowverifier.controller.report;

import java.util.Optional;
import org.flowverifier.controller.config.RecordsConfig;
import org.flowverifier.controller.config.internal.Provenance;
import org.flowverifier.controller.plot.Plot;
import org.flowverifier.controller.report.internal.CertificateData;
import org.flowverifier.controller.report.internal.PrintedCertificate;
import org.flowverifier.controller.result.Result;

/** Lays out a result as a printable certificate. */
public final class Certificate {
    private Certificate() {}

    /**
     * Makes the certificate of a result, with today as its date of issue.
     *
     * @param run the measurement whose uncertainty budget is shown: the result itself or, for an MFC's calibration, the
     *     point with the largest uncertainty
     * @param fit the plot of that measurement's readings
     */
    public static Page of(Result result, RecordsConfig records, Optional<Result> run, Optional<Plot> fit) {
        return new Page(PrintedCertificate.of(
                CertificateData.issuedToday(
                        result, Provenance.of(records), run.stream().toList(), Optional.empty()),
                fit));
    }
}
