package org.flowverifier.controller.rotameter;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.rotameter.Bob;
import org.flowverifier.metrology.rotameter.Liquid;
import org.flowverifier.metrology.rotameter.MarkCurve;
import org.flowverifier.metrology.rotameter.Rotameter;
import org.flowverifier.metrology.rotameter.RotameterFit;
import org.flowverifier.metrology.units.Dimension;
import org.jspecify.annotations.Nullable;

/** The JSON file in which a fitted rotameter is saved, in SI units. It also reads the table of readings that a fit starts from. */
public record MeterFile(
        int schema,
        @Nullable String kind,
        double floatMassKg,
        @JsonProperty("float_density_kg_m3") double floatDensityKgPerM3,
        @Nullable List<MarkCurve> marks) {
    private static final String KIND = "rotameter";
    /** These two limits bound the time that a fit takes. */
    private static final int MOST_READINGS = 2000;

    private static final int MOST_OF_A_LIQUID = 200;
    /** Far more than any fitted meter needs. */
    private static final int MOST_CHARACTERS = 1 << 20;

    // Any likely test liquid lies within these limits, so a value outside them points to a wrong unit.
    private static final double LOWEST_KG_PER_M3 = 300;
    private static final double HIGHEST_KG_PER_M3 = 14_000;
    private static final double LOWEST_PA_S = 5e-5;
    private static final double HIGHEST_PA_S = 100;

    public static MeterFile of(Rotameter meter) {
        return new MeterFile(
                Json.SCHEMA, KIND, meter.bob().massKg(), meter.bob().densityKgPerM3(), meter.curves());
    }

    public static Rotameter read(Path file) {
        String text = TextFiles.read(file, MOST_CHARACTERS);
        String refusal =
                file + " is not a meter that this version of \"flowverifier rotameter fit\" wrote. Fit it again.";
        try {
            MeterFile saved = Json.read(text, MeterFile.class);
            List<MarkCurve> marks = Objects.requireNonNullElse(saved.marks, List.of());
            if (!KIND.equals(saved.kind)
                    || saved.schema != Json.SCHEMA
                    || !(saved.floatMassKg > 0)
                    || marks.isEmpty()
                    || marks.stream().anyMatch(curve -> curve == null || !(curve.c() > 0))
                    || IntStream.range(1, marks.size())
                            .anyMatch(
                                    i -> marks.get(i).mark() <= marks.get(i - 1).mark())) {
                throw new InputException(refusal);
            }
            return new Rotameter(new Bob(saved.floatMassKg, saved.floatDensityKgPerM3), marks);
        } catch (IOException notJson) {
            throw new InputException(refusal, notJson);
        }
    }

    /** Reads a table of calibration readings. Rows with the same density and viscosity count as one liquid. */
    public static List<RotameterFit.Reading> readings(LogSource table, List<String> warnings) {
        List<RotameterFit.Reading> readings = new ArrayList<>();
        Map<Liquid, Integer> counts = new HashMap<>();
        warnings.addAll(LogReader.read(
                        table,
                        List.of(
                                Column.of("density_g/cm3", Dimension.DENSITY, Column.Need.ALWAYS),
                                Column.of("viscosity_cP", Dimension.VISCOSITY, Column.Need.ALWAYS),
                                Column.named("mark", "(?<!re|bench|trade)mark|(?<!full.?)scale|skal[ae]"),
                                Column.of("flow_mL/min", Dimension.VOLUME_FLOW, Column.Need.ALWAYS)),
                        row -> {
                            var liquid = new Liquid(row.value(0), row.value(1));
                            if (!(row.value(0) >= LOWEST_KG_PER_M3
                                    && row.value(0) <= HIGHEST_KG_PER_M3
                                    && row.value(1) >= LOWEST_PA_S
                                    && row.value(1) <= HIGHEST_PA_S
                                    && row.value(3) > 0)) {
                                throw new InputException(
                                        "needs a density of 0.3 to 14 g/cm3, a viscosity of 0.05 cP to 100 Pa s, and a flow above zero. Check the units in the header.");
                            } else if (readings.size() >= MOST_READINGS
                                    || counts.merge(liquid, 1, Integer::sum) > MOST_OF_A_LIQUID) {
                                throw new InputException("there are more than " + MOST_READINGS + " readings, or "
                                        + MOST_OF_A_LIQUID + " of one liquid. Average the repeats.");
                            }
                            readings.add(new RotameterFit.Reading(liquid, row.value(2), row.value(3)));
                        })
                .warnings());
        return readings;
    }
}
