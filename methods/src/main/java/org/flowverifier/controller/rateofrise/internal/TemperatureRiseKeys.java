package org.flowverifier.controller.rateofrise.internal;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.flowverifier.controller.config.RiseConfig;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.rateofrise.RiseCurve;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Dimension;

/** Reads the keys of {@code [rate_of_rise]} that say where the gas's temperature rise comes from. */
final class TemperatureRiseKeys {
    private static final String ZHANG = "zhang-2.83L";

    private static final int MOST_POINTS = 1000;

    private TemperatureRiseKeys() {}

    /** The volume is absent for a tube. */
    static RiseConfig read(Section section, Optional<Estimate> chamberM3, Path folder, List<Gas> ownGases) {
        String source = chamberM3.isPresent()
                ? section.choice("temperature_rise", "relaxation", ZHANG, "table")
                : section.choice("temperature_rise", "model", "relaxation");
        Map<Gas, RiseCurve> curves = new HashMap<>();
        for (Section table : section.sections("temperature_table")) {
            table.allowing("gas", "file", "columns", "uncertainty");
            double share = table.value("uncertainty", "15 %", new Range(Dimension.RATIO, "0.1 %", "100 %"));
            List<String> columns = table.texts("columns");
            RiseCurve curve = table.required(
                    "file",
                    table.parsed(
                            "file",
                            name -> table(
                                    new LogSource(
                                            Section.path(folder, name),
                                            columns,
                                            Optional.empty(),
                                            Optional.empty(),
                                            Optional.empty()),
                                    share)));
            if (curves.put(
                            table.required("gas", table.parsed("gas", name -> GasCatalog.find(name, () -> ownGases))),
                            curve)
                    != null) {
                throw table.error("gas", "has a table already.");
            }
        }
        if (source.equals(ZHANG)) {
            if (Math.abs(chamberM3.orElseThrow().value() / 2.83e-3 - 1) > 0.05) {
                throw section.error(
                        "temperature_rise",
                        "holds only for the paper's 2.83 L chamber. Use \"relaxation\", or a table.");
            }
            curves.putIfAbsent(GasCatalog.find("N2"), RiseCurve.ZHANG);
        }
        return new RiseConfig(source.equals("relaxation"), Map.copyOf(curves));
    }

    private static RiseCurve table(LogSource file, double share) {
        NavigableMap<Double, RiseCurve.Table.Point> points = new TreeMap<>();
        LogReader.read(
                file,
                List.of(
                        Column.of("flow_sccm", Dimension.FLOW, Column.Need.ALWAYS),
                        Column.of("rise_K", Dimension.TEMPERATURE, Column.Need.ALWAYS)
                                .asDifference()),
                row -> {
                    boolean sound =
                            row.value(0) > 0 && row.value(1) >= 0 && row.value(1) <= 100 && points.size() < MOST_POINTS;
                    // A table may begin with a row of zeros, which is skipped.
                    if ((row.value(0) != 0 || row.value(1) != 0)
                            && (!sound
                                    || points.put(
                                                    row.value(0),
                                                    new RiseCurve.Table.Point(
                                                            row.value(0),
                                                            Estimate.of(row.value(1), share * row.value(1))))
                                            != null)) {
                        throw new InputException("each of up to " + MOST_POINTS
                                + " rows needs a flow of its own above zero, and a rise above the wall of 0 to 100 K.");
                    }
                });
        if (points.isEmpty()) {
            throw new InputException("has no flow above zero.");
        }
        return new RiseCurve.Table(List.copyOf(points.values()), Double.POSITIVE_INFINITY);
    }
}
