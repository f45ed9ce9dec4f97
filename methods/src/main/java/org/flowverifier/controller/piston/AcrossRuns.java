package org.flowverifier.controller.piston;

import java.util.List;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.piston.internal.MultiRunAnalysis;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Result;

/**
 * The piston's tools that combine several runs.
 *
 * @deprecated The commands use {@link MultiRunAnalysis}, to which this delegates.
 */
@Deprecated
public final class AcrossRuns {
    private AcrossRuns() {}

    public static Finding conductance(List<Result> runs) {
        return MultiRunAnalysis.conductance(runs);
    }

    public static Finding compliance(Config config) {
        return MultiRunAnalysis.compliance(config);
    }
}
