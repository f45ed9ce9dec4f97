package org.flowverifier.controller.cli.internal.operate;

import java.util.concurrent.Callable;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Interrupts;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.common.ProgressPrinter;
import org.flowverifier.controller.cli.internal.text.Table;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.service.LoopTiming;
import org.flowverifier.controller.service.SelfTest;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "selftest",
        description =
                "Test each chip, sensor and valve, the piston or the audio path, and the broker. Exits with 3 if one fails.")
public final class SelfTestCommand implements Callable<Integer> {
    @Option(
            names = "--gas",
            paramLabel = "GAS",
            description = "The gas that is connected and may flow. Without it, the parts that need it are skipped.")
    private @Nullable String gas;

    @Option(names = "--simulate", description = "Run alone on the built-in plant.")
    private boolean simulate;

    @Option(
            names = "--timing",
            description = "Move nothing, and time the running service's loop instead. A run may go on meanwhile.")
    private boolean timing;

    @Option(names = "--duration", paramLabel = "TIME", description = "How long --timing measures. Default: 30s.")
    private @Nullable String duration;

    @Mixin
    private ConfigOption configOption;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        if (timing ? simulate || gas != null : duration != null) {
            throw new InputException("--timing goes with --duration alone, and asks the running service.");
        } else if (timing) {
            return time();
        }
        SelfTest.Report report = run(Request.Text.ofOptions("gas", gas));
        output.show(report, SelfTestText.of(report, output.width()));
        return report.passed() ? ExitCode.GOOD : ExitCode.FAULT;
    }

    private SelfTest.Report run(Request.Text text) {
        try (var interrupts = new Interrupts()) {
            var watcher = new ProgressPrinter(output.progress(), interrupts);
            if (!simulate) {
                return configOption.client().selfTest(text, watcher);
            }
            Config config = configOption.read();
            return SelfTest.alone(config, text, SimulatedHardware.unpaced(config), watcher);
        }
    }

    private int time() {
        try (var interrupts = new Interrupts()) {
            LoopTiming found = configOption
                    .client()
                    .timing(
                            Request.Text.ofOptions("duration", duration),
                            new ProgressPrinter(output.progress(), interrupts));
            output.show(
                    found,
                    new Table(Words.format(
                                    "Timing over %.0f s%s",
                                    found.durationS(),
                                    found.simulated() ? " (SIMULATED: lateness is in simulated time)" : ""))
                            .row(
                                    "Lateness",
                                    "%.0f us (p99), %.0f us at most; %d of %d cycles missed; %s priority",
                                    found.latenessP99Us(),
                                    found.latenessMaxUs(),
                                    found.missedCycles(),
                                    found.cycles() + found.missedCycles(),
                                    found.realTime() ? "real-time" : "normal")
                            .row(
                                    "Decision",
                                    "%.1f us (median), %.1f us (p99), %.1f us (p99.9), from sample read to output decided",
                                    found.decisionMedianUs(),
                                    found.decisionP99Us(),
                                    found.decisionP999Us())
                            .row("Samples", "%d read, %d lost", found.samples(), found.lostSamples())
                            .row("Allocation", "%.0f bytes a sample, with Pi4J's", found.loopBytesPerSample())
                            .row("Longest pause", "%d ms", found.longestPauseMs())
                            .row(
                                    "Process",
                                    "%.0f MB resident, %.1f %% of a core",
                                    found.residentMb(),
                                    found.processorPercent()));
            return found.lostSamples() == 0 ? ExitCode.GOOD : ExitCode.FAULT;
        }
    }
}
