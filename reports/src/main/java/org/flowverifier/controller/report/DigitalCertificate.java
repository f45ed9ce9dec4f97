package org.flowverifier.controller.report;

import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.config.RecordsConfig;
import org.flowverifier.controller.config.internal.Provenance;
import org.flowverifier.controller.report.internal.CertificateData;
import org.flowverifier.controller.report.internal.Dcc;
import org.flowverifier.controller.result.Result;

/** A valid result as a Digital Calibration Certificate, by PTB's schema 3.3.0. Flows are in mol/s, which needs no reference conditions. */
public final class DigitalCertificate {
    private DigitalCertificate() {}

    public static String of(Result result, RecordsConfig records) {
        return new Dcc(CertificateData.issuedToday(result, Provenance.of(records), List.of(result), Optional.empty()))
                .xml();
    }
}
