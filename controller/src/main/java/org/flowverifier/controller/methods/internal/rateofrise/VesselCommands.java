package org.flowverifier.controller.methods.internal.rateofrise;

import java.util.List;
import java.util.Objects;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.cli.internal.common.ToolCommand;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.mfc.internal.MfcRequests;
import org.flowverifier.controller.rateofrise.VesselTask;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The calibrations of a rate-of-rise rig. */
final class VesselCommands {
    enum Partition {
        OPEN,
        SHUT
    }

    private VesselCommands() {}

    private static Request.Text text(VesselTask task, @Nullable Object... options) {
        return Request.Text.of(Method.RATE_OF_RISE.label(), task.label(), options);
    }

    /** A calibration that needs an MFC to be flowing. */
    abstract static class WithFlow extends ToolCommand {
        @Option(
                names = "--gas",
                paramLabel = "GAS",
                description = "The MFC's gas. Default: the one that the config gives for --mfc.")
        private @Nullable String gas;

        @Option(
                names = "--setpoint",
                paramLabel = "FLOW",
                description =
                        "With --mfc: its setpoint, in its own unit or in %% of its full scale. The box sets an MFC that it controls.")
        private @Nullable String setpoint;

        @Option(names = "--nominal", paramLabel = "FLOW", description = "The expected flow. An sccm is at 0 °C here.")
        private @Nullable String nominal;

        @Option(names = "--mfc", paramLabel = "NAME", description = "The MFC's name.")
        private @Nullable String mfc;

        Request.Text request(VesselTask task) {
            return text(task, "gas", gas, "nominal", nominal, "mfc", mfc, MfcRequests.SETPOINT, setpoint);
        }
    }

    @Command(
            name = "stray-volume",
            description =
                    "Rate of rise: the volume of an MFC's line, where nothing isolates it. Later runs with --mfc apply it.")
    static final class StrayVolume extends WithFlow {
        @Override
        protected Request.Text request() {
            return request(VesselTask.STRAY_VOLUME);
        }
    }

    @Command(
            name = "temperature-rise",
            description = "Chamber: add this flow to the gas's curve, so that later runs need not wait for relaxation.")
    static final class TemperatureRise extends WithFlow {
        @Override
        protected Request.Text request() {
            return request(VesselTask.TEMPERATURE_RISE);
        }
    }

    @Command(
            name = "volume",
            description =
                    "Rate of rise: the vessel's volume, by expansion from the reference volume or from a known flow.")
    static final class Volume extends ToolCommand {
        @Option(
                names = "--flow",
                paramLabel = "FLOW",
                description = "A known flow with its standard uncertainty, such as 100.00(5)sccm.")
        private @Nullable String flow;

        @Option(
                names = "--gas",
                paramLabel = "GAS",
                description = "The gas of that flow. Default: the one that the config gives for --mfc.")
        private @Nullable String gas;

        @Option(
                names = "--mfc",
                paramLabel = "NAME",
                description = "The name of the MFC that gives the flow, which selects its stray volume.")
        private @Nullable String mfc;

        @Option(names = "--partition", paramLabel = "open|shut", description = "Which volume. Default: shut.")
        private Partition partition = Partition.SHUT;

        @Override
        protected Request.Text request() {
            return text(
                    VesselTask.VOLUME,
                    "gas",
                    gas == null && flow == null ? purgeGas(this) : gas,
                    VesselTask.KNOWN_FLOW,
                    flow,
                    "nominal",
                    flow,
                    "mfc",
                    mfc,
                    "partition",
                    partition);
        }
    }

    @Command(name = "zero", description = "Rate of rise: the gauge's reading under the pump's vacuum.")
    static final class Zero extends ToolCommand {
        @Override
        protected Request.Text request() {
            return text(VesselTask.ZERO, "gas", purgeGas(this));
        }
    }

    @Command(name = "leak-check", description = "Measure the empty vessel's leak, or list the leaks measured so far.")
    static final class LeakCheck extends ToolCommand {
        private record Leak(String time, Estimate leakSccm, String id) {}

        private record History(int count, List<Leak> checks) {}

        @Option(
                names = "--duration",
                paramLabel = "TIME",
                description = "How long the pressure is followed. Default: 1min.")
        private @Nullable String duration;

        @Option(names = "--history", description = "List the stored leak checks. With --simulate, the simulated ones.")
        private boolean history;

        @Override
        protected Request.Text request() {
            return text(VesselTask.LEAK_CHECK, "gas", purgeGas(this), "duration", duration);
        }

        @Override
        public Integer call() {
            if (!history) {
                return super.call();
            }
            var journal = new JournalReader(plant.config().service().stateDirectory());
            boolean simulated = plant.isSimulated() || journal.isOnlySimulated();
            List<Leak> rows =
                    journal.validResults(Method.RATE_OF_RISE, VesselTask.LEAK_CHECK.label(), simulated).stream()
                            .map(result -> new Leak(
                                    result.time(),
                                    Objects.requireNonNull(result.calibrated())
                                            .get(0)
                                            .estimate()
                                            .times(1 / Constants.MOL_PER_S_PER_SCCM),
                                    result.id()))
                            .toList();
            return output.show(Result.ofTool(
                    Method.RATE_OF_RISE, "leak-history", Finding.of(new History(rows.size(), rows)), simulated));
        }
    }

    private static String purgeGas(ToolCommand command) {
        return command.plant.config().rateOfRise().plumbing().purgeGas().formula();
    }
}
