package org.flowverifier.controller.cli.internal.common;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that tell how to read a log. */
public final class LogOptions {
    /** The standard uncertainty of a temperature that was given without one. */
    private static final double USUAL_UNCERTAINTY_K = 0.5;

    @Option(
            names = "--column",
            paramLabel = "NAME=COLUMN[:UNIT]",
            description =
                    "Which column of a file holds what, by number or heading: pressure=p2, pressure=3:mbar, pressure=3:1e-4mbar. "
                            + "For volts: pressure=5:1Torr/10V, pressure=5:pkr, 'pressure=5:10^(V-6)mbar,2..9V'.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--temperature",
            paramLabel = "T",
            description = "The wall's temperature, for a log without it: 22°C, or 22.0(1)°C.")
    private @Nullable String temperature;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "Fit from here. Clock times count from the log's first row.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "Fit up to here.")
    private @Nullable String to;

    /** What was assumed in place of something that the user left out. */
    public List<String> assumptions() {
        return temperature == null || temperature.contains("(")
                ? List.of()
                : List.of("Assumed: --temperature has a standard uncertainty of " + USUAL_UNCERTAINTY_K
                        + " K. State it in brackets: '22.0(1)degC'.");
    }

    public LogSource source(Path file) {
        Function<String, Quantity> time =
                text -> Quantity.parse(text.matches("[\\d.]+") ? text + " s" : text, Dimension.TIME);
        var source = new LogSource(
                file,
                List.copyOf(columns),
                Request.quantity(
                                "--temperature",
                                temperature,
                                text -> Quantity.parse(text, Dimension.TEMPERATURE)
                                        .within("200 K", "500 K"))
                        .map(given -> Estimate.of(
                                given.value(),
                                given.standardUncertainty() > 0 ? given.standardUncertainty() : USUAL_UNCERTAINTY_K)),
                Request.option("--from", from, time),
                Request.option("--to", to, time));
        if (source.firstS() >= source.lastS()) {
            throw new InputException("--from must be before --to.");
        }
        return source;
    }
}
