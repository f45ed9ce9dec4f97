package org.flowverifier.controller.cli.internal.measure;

import java.util.Iterator;
import org.flowverifier.controller.internal.Extensions;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.result.Request;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The options that {@code measure} and {@code analyze} have for every method. */
final class RequestOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Parameters(
            index = "0",
            paramLabel = "METHOD",
            completionCandidates = MethodNames.class,
            description = "One of ${COMPLETION-CANDIDATES}.")
    private String method = "";

    @Option(
            names = "--gas",
            required = true,
            paramLabel = "GAS",
            description = "Formula, name, CAS number, or a mixture such as \"5%% SiH4, Ar\".")
    private String gas = "";

    @Option(names = "--nominal", paramLabel = "FLOW", description = "The flow that the MFC is set to, such as 100sccm.")
    private @Nullable String nominal;

    @Option(
            names = "--tolerance",
            paramLabel = "SHARE",
            description = "The error allowed, such as 2%%. Gives a verdict.")
    private @Nullable String tolerance;

    @Option(
            names = "--mfc",
            paramLabel = "NAME",
            description = "The MFC's name. It selects a stray volume, and goes into the result.")
    private @Nullable String mfc;

    @Option(
            names = "--monte-carlo",
            description = "Also propagate the uncertainty by the Monte Carlo method (JCGM 101).")
    private boolean monteCarlo;

    @Option(
            names = "--trials",
            paramLabel = "N",
            description = "The number of trials for --monte-carlo. Default: ${DEFAULT-VALUE}.")
    private String trials = "200000";

    /** The request, with further options of the command given as name, value, name, value and so on. */
    Request.Text text(@Nullable Object... more) {
        return new Request.Text(method, Request.MEASURE, MethodOptions.given(command))
                .with("gas", gas, "nominal", nominal, "tolerance", tolerance, "mfc", mfc)
                .with("monte-carlo", monteCarlo ? trials : null)
                .with(more);
    }

    static final class MethodNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Extensions.names(MeasurementMethod.class).iterator();
        }
    }
}
