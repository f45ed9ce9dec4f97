package org.flowverifier.controller.cli.internal.calculate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.plot.Plot;
import org.flowverifier.controller.report.Page;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.rotameter.MeterFile;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rotameter.Bob;
import org.flowverifier.metrology.rotameter.MarkCurve;
import org.flowverifier.metrology.rotameter.Rotameter;
import org.flowverifier.metrology.rotameter.RotameterFit;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "rotameter",
        description = "Predict a rotameter's flow in any liquid, from readings in several.",
        subcommands = {RotameterCommand.Fit.class, RotameterCommand.Predict.class, RotameterCommand.Chart.class})
public final class RotameterCommand {

    @Command(name = "fit", description = "Fit a curve at each mark, from a table of density, viscosity, mark and flow.")
    static final class Fit implements Callable<Integer> {
        @Parameters(paramLabel = "TABLE", description = "The readings.")
        private Path table = Path.of("");

        @Option(
                names = "--float-mass",
                required = true,
                paramLabel = "MASS",
                description = "The float's mass, such as 3g.")
        private String mass = "";

        @Option(
                names = "--float-density",
                required = true,
                paramLabel = "DENSITY",
                description = "The float's density, such as 4g/cm3.")
        private String density = "";

        @Option(names = "--output", paramLabel = "FILE.json", description = "Where to save the meter.")
        private @Nullable Path meterFile;

        @Option(
                names = "--column",
                paramLabel = "NAME=COLUMN[:UNIT]",
                description = "Which column holds the density, viscosity, mark or flow.")
        private List<String> columns = new ArrayList<>();

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            if (meterFile != null
                    && meterFile
                            .toAbsolutePath()
                            .normalize()
                            .equals(table.toAbsolutePath().normalize())) {
                throw new InputException("--output would overwrite the readings. Give another name.");
            }
            var bob = new Bob(
                    Request.option(
                                    "--float-mass",
                                    mass,
                                    text -> Quantity.parse(text, Dimension.MASS).within("0.1 mg", "50 kg"))
                            .orElseThrow(),
                    Request.option(
                                    "--float-density",
                                    density,
                                    text -> Quantity.parse(text, Dimension.DENSITY)
                                            .within("0.5 g/cm3", "25 g/cm3"))
                            .orElseThrow());
            List<String> warnings = new ArrayList<>();
            RotameterFit fit = RotameterFit.of(
                    bob,
                    MeterFile.readings(
                            new LogSource(table, columns, Optional.empty(), Optional.empty(), Optional.empty()),
                            warnings));
            warnings.addAll(fit.warnings());
            fit.outliers()
                    .forEach(reading -> warnings.add(Words.format(
                            "An outlier was left out: %s mL/min at mark %s, in the liquid of %s.",
                            Words.digits(RotameterFigures.ML_PER_MIN * reading.flowM3PerS(), 6),
                            Words.digits(reading.mark(), 6),
                            LiquidOptions.describe(reading.liquid()))));
            if (meterFile != null) {
                TextFiles.write(meterFile, Json.write(MeterFile.of(fit.meter())) + "\n");
            }
            return output.show(
                    "Rotameter: flow parameter = a + b / (1 + (N / c)^d), and flow = b0 + b1 mark + b2 mark^2",
                    RotameterFigures.Fit.of(fit),
                    warnings);
        }
    }

    @Command(name = "predict", description = "The flow at a mark; with a particle count, the concentration too.")
    static final class Predict implements Callable<Integer> {
        @Parameters(paramLabel = "METER", description = "The file that rotameter fit wrote.")
        private Path meterFile = Path.of("");

        @Option(names = "--mark", required = true, paramLabel = "X", description = "The float's place on the scale.")
        private double mark;

        @Option(names = "--count", paramLabel = "N", description = "The particles that were counted in this flow.")
        private @Nullable Double count;

        @Option(
                names = "--sample-time",
                paramLabel = "TIME",
                description = "How long they were counted for. Default: ${DEFAULT-VALUE}.")
        private String sampleTime = "1min";

        @Mixin
        private LiquidOptions liquid;

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            if (!Double.isFinite(mark) || (count != null && !(count >= 0 && count <= 1e15))) {
                throw new InputException("--mark must be a number, and --count one from 0 to 1e15.");
            }
            Rotameter.Prediction found = MeterFile.read(meterFile).predict(mark, liquid.liquid());
            Double particlesPerMl = null;
            if (count != null) {
                double timeS = Request.option(
                                "--sample-time",
                                sampleTime,
                                text -> Quantity.parse(text, Dimension.TIME).within("0.1 s", "1000 h"))
                        .orElseThrow();
                particlesPerMl = count / (1e6 * found.flowM3PerS() * timeS);
            }
            return output.show(
                    "Rotameter in " + liquid.describe(),
                    new RotameterFigures.Prediction(
                            RotameterFigures.AtMark.of(mark, found),
                            particlesPerMl,
                            found.viscosityParameter(),
                            100 * found.errorShare()),
                    found.warnings());
        }
    }

    @Command(name = "chart", description = "The flow at every mark, as a table, and as a page to print.")
    static final class Chart implements Callable<Integer> {
        @Parameters(paramLabel = "METER", description = "The file that rotameter fit wrote.")
        private Path meterFile = Path.of("");

        @Option(names = "--output", paramLabel = "FILE.html", description = "Also write the table and its plot.")
        private @Nullable Path page;

        @Mixin
        private LiquidOptions liquid;

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            Rotameter meter = MeterFile.read(meterFile);
            List<MarkCurve> curves = meter.curves();
            double[] marks = IntStream.range(0, 2 * curves.size() - 1)
                    .mapToDouble(i ->
                            (curves.get(i / 2).mark() + curves.get((i + 1) / 2).mark()) / 2)
                    .toArray();
            List<Rotameter.Prediction> found = Arrays.stream(marks)
                    .mapToObj(mark -> meter.predict(mark, liquid.liquid()))
                    .toList();
            List<RotameterFigures.AtMark> rows = IntStream.range(0, marks.length)
                    .mapToObj(i -> RotameterFigures.AtMark.of(marks[i], found.get(i)))
                    .toList();
            List<String> warnings = found.stream()
                    .flatMap(each -> each.warnings().stream())
                    .distinct()
                    .toList();
            String title = "Rotameter in " + liquid.describe();
            if (page != null) {
                BiFunction<String, ToDoubleFunction<RotameterFigures.AtMark>, Plot.Curve> curve =
                        (name, column) -> new Plot.Curve(
                                name,
                                Columns.of(
                                        marks, rows.stream().mapToDouble(column).toArray()));
                Page chart = new Page(title)
                        .paragraph(Words.format(
                                "Predicted from %s, at a viscosity parameter of %.0f. The band is for about 95 %%.",
                                meterFile.getFileName(), found.get(0).viscosityParameter()));
                warnings.forEach(chart::mark);
                chart.table(
                                List.of("Mark", "Flow, mL/min", "At least", "At most"),
                                rows.stream()
                                        .map(row -> Stream.of(
                                                        row.mark(),
                                                        row.flowMlPerMin(),
                                                        row.lowMlPerMin(),
                                                        row.highMlPerMin())
                                                .map(value -> Words.digits(value, 4))
                                                .toList())
                                        .toList())
                        .plot(new Plot(
                                "",
                                "Mark",
                                List.of(Plot.Panel.of(
                                        "Flow, mL/min",
                                        curve.apply("Flow", RotameterFigures.AtMark::flowMlPerMin),
                                        curve.apply("At least", RotameterFigures.AtMark::lowMlPerMin),
                                        curve.apply("At most", RotameterFigures.AtMark::highMlPerMin))),
                                List.of()))
                        .save(TextFiles.named("--output", page, ".html"));
            }
            return output.show(title, new RotameterFigures.Chart(found.get(0).viscosityParameter(), rows), warnings);
        }
    }
}
