package org.flowverifier.controller.report.internal;

import java.util.List;

/** The part of a printed certificate that depends on the kind of result. */
interface ResultSection {

    static ResultSection of(CertificateData data) {
        if (data.calibration().isPresent()) {
            return new CalibrationSection(data.result(), data.calibration().get());
        }
        return data.isTool() ? new ToolSection(data.result()) : new FlowSection(data.result(), data.mfc());
    }

    /** The main finding of a valid result, followed by sentences that qualify it. */
    List<String> summary();

    /** Adds the tables and charts. An invalid result adds only what is still worth knowing. */
    void addTo(Html page);
}
