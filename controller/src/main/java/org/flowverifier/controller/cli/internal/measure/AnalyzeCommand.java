package org.flowverifier.controller.cli.internal.measure;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.LogOptions;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.internal.Extensions;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.logs.Recording;
import org.flowverifier.controller.methods.Methods;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.mfc.internal.MfcRequests;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.gas.GasCatalog;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "analyze",
        customSynopsis = "flowverifier analyze [METHOD] LOG [OPTIONS]",
        description = "Find the flow in a recording, or in a CSV or LabVIEW log.")
public final class AnalyzeCommand implements Callable<Integer> {
    @Mixin
    private RequestOptions options;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "LOG",
            description = "The CSV or LabVIEW file. A recording of the box names its own gas.")
    private @Nullable Path secondWord;

    @Mixin
    private ConfigOption config;

    @Mixin
    private AssumedRig assumed;

    @Option(
            names = "--plot",
            paramLabel = "FILE.svg",
            description = "Draw the readings, the fitted span and the residuals.")
    private @Nullable Path plot;

    @Mixin
    private LogOptions logOptions;

    @Mixin
    private Output output;

    /** Sets up the libraries that every analysis needs. Call it on a spare thread, as early as possible. */
    public static void preload() {
        Toml.parse("[section]\nkey = 'text'\n");
        GasCatalog.find("N2");
        DetailsRecords.preload();
        var unused = UUID.randomUUID();
    }

    @Override
    public Integer call() {
        Request.Text typed = options.text();
        Path log = secondWord != null ? secondWord : onlyWord(typed.method());
        Request request = request(
                new Request.Text(secondWord != null ? typed.method() : null, typed.task(), typed.options()), log);
        Analysis analysis = analyze(request, log);
        if (plot != null) {
            analysis.plot(log.getFileName() + ": " + request.gas().formula())
                    .save(TextFiles.named("--plot", plot, ".svg"));
        }
        return output.show(analysis.toResults(request));
    }

    /** The method may be left out, and then the first word is the log. */
    private static Path onlyWord(@Nullable String word) {
        if (word == null
                || (Extensions.names(MeasurementMethod.class).contains(word) && Files.notExists(Path.of(word)))) {
            throw new InputException("LOG is missing. Name the file to analyze, as in: flowverifier analyze run.csv");
        }
        return Path.of(word);
    }

    private Request request(Request.Text typed, Path log) {
        Request.Text text = typed;
        if (typed.option("gas").isEmpty()) {
            if (Files.notExists(log)) {
                throw new InputException("Cannot read " + log + ": there is no such file.");
            }
            text = typed.with("gas", Recording.gasOf(log).orElse(null));
        }
        if (!assumed.isUsed() && (config.isGiven() || config.exists())) {
            Request request = config.parse(text);
            // Scripts rely on --nominal without --tolerance giving no verdict, and so the exit code 0.
            boolean wantsVerdict = text.option("tolerance").isPresent()
                    || text.option(MfcRequests.SETPOINT).isPresent();
            return wantsVerdict ? request : request.withTolerance(Optional.empty());
        }
        return MfcRequests.parseWithoutConfig(
                new Request.Text(
                        Objects.requireNonNullElse(text.method(), Method.RATE_OF_RISE.label()),
                        text.task(),
                        text.options()),
                config::gases);
    }

    private Analysis analyze(Request request, Path log) {
        boolean rise = request.methodName().equals(Method.RATE_OF_RISE.label());
        if (assumed.isUsed() && (!rise || config.isGiven())) {
            throw new InputException("--volume, --length and --gauge-uncertainty stand in for a rate-of-rise config. "
                    + (rise
                            ? "Leave out --config, or change the values in that file."
                            : "For this method, give --config."));
        } else if (rise && !assumed.isUsed() && !config.isGiven() && !config.exists()) {
            throw new InputException("There is no config at " + config.file()
                    + ". Name one with --config, or give the vessel's volume for a first answer, as in --volume 34L.");
        }
        LogSource source = logOptions.source(log);
        List<String> assumptions = new ArrayList<>(logOptions.assumptions());
        Config rig = assumed.isUsed() ? assumed.config(assumptions) : config.read();
        // The other methods depend on small changes of temperature, so they cannot use an assumed one.
        if (rise && LogReader.lacksTemperature(source)) {
            source = AssumedRig.atRoomTemperature(source, assumptions);
        } else if (assumed.isUsed() && source.wallK().isEmpty()) {
            assumptions.add(AssumedRig.THERMOMETER);
        }
        Analysis found = assumed.isUsed()
                ? Methods.analyzeAsConfigured(source, rig, request)
                : Methods.analyze(source, rig, request);
        return new Analysis(
                assumed.allowingForGauge(found).findings().stream()
                        .map(finding -> finding.withWarnings(assumptions))
                        .toList(),
                found.log());
    }
}
