package org.flowverifier.controller.cli.internal.measure;

import java.util.Iterator;
import org.flowverifier.controller.internal.Extensions;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.mfc.internal.MfcRequests;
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
            arity = "0..1",
            paramLabel = "METHOD",
            completionCandidates = MethodNames.class,
            description = "One of ${COMPLETION-CANDIDATES}. Default: the config's.")
    private @Nullable String method;

    @Option(
            names = "--mfc",
            paramLabel = "NAME",
            description = "The MFC's name. The config then gives its gas, tolerance, unit and stray volume.")
    private @Nullable String mfc;

    @Option(
            names = "--setpoint",
            paramLabel = "FLOW",
            description =
                    "With --mfc: its setpoint, in %% of its full scale or in its own unit at its own reference conditions, such as 50%% or 100sccm.")
    private @Nullable String setpoint;

    @Option(
            names = "--gas",
            paramLabel = "GAS",
            description = "Formula, name, CAS number, or a mixture such as \"5%% SiH4, Ar\". Default: the MFC's.")
    private @Nullable String gas;

    @Option(
            names = "--nominal",
            paramLabel = "FLOW",
            description =
                    "The expected flow, in place of --setpoint. An sccm is at 0 °C and 101.325 kPa here, whatever the MFC's own conditions are.")
    private @Nullable String nominal;

    @Option(
            names = "--tolerance",
            paramLabel = "SHARE",
            description =
                    "The error allowed, such as 2%%. Gives a verdict. Default: the MFC's, which analyze uses only with --setpoint.")
    private @Nullable String tolerance;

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
                .with(
                        "gas",
                        gas,
                        "nominal",
                        nominal,
                        "tolerance",
                        tolerance,
                        "mfc",
                        mfc,
                        MfcRequests.SETPOINT,
                        setpoint)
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
