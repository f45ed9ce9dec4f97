package org.flowverifier.controller.methods.internal.acoustic;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.text.Table;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.Plume;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "plume",
        showDefaultValues = true,
        description = "The error that a cold plume under the exhaust port causes, and the best place for the port.")
final class PlumeCommand implements Callable<Integer> {
    /** Errors in the acoustic temperature; the mass errs by as much the other way. The error at the best port uses the simple model. */
    record ModeError(
            int mode,
            double simpleErrorPercent,
            double extendedErrorPercent,
            @JsonProperty("best_port_m") double bestPortM,
            double errorAtBestPortPercent) {}

    record Document(
            int schema,
            double plumeVolumeFraction,
            List<ModeError> modes,
            @JsonProperty("best_port_m") double bestPortM) {}

    @Option(names = "--radius", paramLabel = "LENGTH", description = "The tank's radius.")
    private String radius = "0.25m";

    @Option(names = "--length", paramLabel = "LENGTH", description = "The tank's length.")
    private String length = "1.5m";

    @Option(names = "--plume-radius", paramLabel = "LENGTH", description = "Default: half the tank's.")
    private @Nullable String plumeRadius;

    @Option(
            names = "--plume-bottom",
            paramLabel = "LENGTH",
            description = "The height of the plume's lower end above the axis.")
    private String bottom = "0m";

    @Option(names = "--port", paramLabel = "LENGTH", description = "The port's distance from the tank's middle.")
    private String port = "0m";

    @Option(names = "--cooling", paramLabel = "T", description = "How much colder the plume is.")
    private String cooling = "5K";

    @Option(names = "--temperature", paramLabel = "T", description = "The temperature of the rest of the gas.")
    private String temperature = "295K";

    @Option(names = "--mode", paramLabel = "N", split = ",", defaultValue = "2,4,6", description = "Even modes.")
    private List<Integer> modes = new ArrayList<>();

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        if (modes.size() > 20 || modes.stream().anyMatch(mode -> mode < 2 || mode > 40 || mode % 2 != 0)) {
            throw new InputException("--mode takes up to 20 even numbers from 2 to 40.");
        }
        double radiusM = metres("--radius", radius, "1 mm");
        var plume = new Plume(
                radiusM,
                metres("--length", length, "1 mm"),
                plumeRadius == null ? radiusM / 2 : metres("--plume-radius", plumeRadius, "0.1 mm"),
                metres("--plume-bottom", bottom, "-100 m"),
                metres("--port", port, "-100 m"),
                Request.option(
                                        "--cooling",
                                        cooling,
                                        text -> Quantity.parseDifference(text, Dimension.TEMPERATURE)
                                                .within("1 mK", "50 K"))
                                .orElseThrow()
                        / Request.option(
                                        "--temperature",
                                        temperature,
                                        text -> Quantity.parse(text, Dimension.TEMPERATURE)
                                                .within("100 K", "1000 K"))
                                .orElseThrow());
        Plume best = plume.withBestPort(modes);
        List<ModeError> errors = modes.stream()
                .map(mode -> new ModeError(
                        mode,
                        100 * plume.simpleError(mode),
                        100 * plume.extendedError(mode),
                        plume.withBestPort(List.of(mode)).portM(),
                        100 * best.simpleError(mode)))
                .toList();
        var table = new Table(Words.format(
                        "Error in the acoustic temperature, for a plume of %.6f of the tank's volume",
                        plume.volumeShare()))
                .row("", "%10s %10s %14s %18s", "simple", "extended", "own best port", "at the best port");
        errors.forEach(error -> table.row(
                "Mode " + error.mode,
                "%+8.4f %% %+8.4f %% %12.4f m %+16.4f %%",
                error.simpleErrorPercent,
                error.extendedErrorPercent,
                error.bestPortM,
                error.errorAtBestPortPercent));
        table.row("Best port", "%.4f m from the middle, for these modes together", best.portM());
        output.show(new Document(Json.SCHEMA, plume.volumeShare(), errors, best.portM()), table.toString());
        return ExitCode.GOOD;
    }

    private static double metres(String name, String text, String least) {
        return Request.option(
                        name,
                        text,
                        typed -> Quantity.parse(typed, Dimension.LENGTH).within(least, "100 m"))
                .orElseThrow();
    }
}
