package org.flowverifier.controller.cli.internal.records;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.methods.Methods;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.mfc.MfcCalibration;
import org.flowverifier.controller.plot.Plot;
import org.flowverifier.controller.report.Certificate;
import org.flowverifier.controller.report.DigitalCertificate;
import org.flowverifier.controller.report.Page;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.MfcCalibrationDetails;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Write the certificate of a measurement or of an MFC's calibration.")
public final class ReportCommand implements Callable<Integer> {

    private record Written(String file) {}

    @Parameters(paramLabel = "ID", description = "The result's id, as history shows it.")
    private String id = "";

    @Option(names = "--output", paramLabel = "FILE", description = "Default: ID.html, or ID.xml.")
    private @Nullable Path file;

    @Option(names = "--dcc", description = "Write a Digital Calibration Certificate (XML) instead of an HTML page.")
    private boolean dcc;

    @Mixin
    private ConfigOption configOption;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        Config config = configOption.read();
        Result result = new JournalReader(config.service().stateDirectory())
                .find(id)
                .filter(found -> found.task() == null || found.task().equals(MfcCalibration.TASK))
                .orElseThrow(() -> new InputException("The journal has no measurement or MFC calibration "
                        + Words.quote(id) + ". List them with: flowverifier history"));
        String ending = dcc ? ".xml" : ".html";
        Path target =
                TextFiles.named("--output", Objects.requireNonNullElse(file, Path.of(result.id() + ending)), ending);
        if (dcc) {
            TextFiles.write(target, DigitalCertificate.of(result, config.records()));
        } else {
            page(result, config, configOption.folder()).save(target);
        }
        return output.show("Certificate", new Written(target.toAbsolutePath().toString()), List.of());
    }

    public static Page page(Result result, Config config, Path configFolder) {
        var journal = new JournalReader(config.service().stateDirectory());
        Optional<Result> run = result.task() == null
                ? Optional.of(result)
                : MfcCalibrationDetails.of(result).stream()
                        .flatMap(calibration -> calibration.runs().stream())
                        .flatMap(runId -> journal.find(runId).stream())
                        .filter(Result::valid)
                        .max(Comparator.comparing(each -> Objects.requireNonNull(each.relativeExpandedUncertainty())));
        return Certificate.of(result, config.records(), run, run.flatMap(found -> plot(found, config, configFolder)));
    }

    /** The recording is analyzed again, under the config that it was made with. */
    private static Optional<Plot> plot(Result run, Config now, Path configFolder) {
        var journal = new JournalReader(now.service().stateDirectory());
        try {
            Config then = Config.parse(journal.configOf(run.id()), configFolder).in(now.service());
            Request request = new Request.Text(
                            run.method(),
                            Request.MEASURE,
                            MeasurementMethod.named(run.method()).optionsOf(run.details()))
                    .with("gas", run.gas(), "mfc", run.mfc())
                    .parse(then::gases);
            return Optional.of(Methods.analyze(LogSource.of(journal.recordingOf(run.id())), then, request)
                    .plot(""));
        } catch (InputException unreadable) {
            LoggerFactory.getLogger(ReportCommand.class)
                    .warn("The readings' plot is left out. {}", unreadable.getMessage());
            return Optional.empty();
        }
    }
}
