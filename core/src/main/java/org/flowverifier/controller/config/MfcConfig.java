package org.flowverifier.controller.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.mfc.Tolerance;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.metrology.units.Dimension;

/**
 * One {@code [[mfc]]}.
 *
 * @param fullScale in its own unit, at its own reference conditions
 * @param molPerSPerUnit what one of that unit is
 * @param source alicat, mqtt or prompt
 */
public record MfcConfig(
        String name,
        String serial,
        String note,
        Gas gas,
        double fullScale,
        String unit,
        double molPerSPerUnit,
        double referenceK,
        double referencePa,
        Tolerance tolerance,
        String source,
        Optional<Port> port) {
    private static final int MOST_MFCS = 200;
    private static final Range SHARE = new Range(Dimension.RATIO, "0 %", "50 %");

    public record Port(String name, int baud, char unit) {}

    public double fullScaleMolPerS() {
        return fullScale * molPerSPerUnit;
    }

    public String conditions() {
        return Words.digits(referenceK - Constants.ICE_POINT_K, 5) + " °C and " + Words.digits(referencePa / 1e3, 6)
                + " kPa";
    }

    static List<MfcConfig> readAll(Section root, List<Gas> ownGases) {
        List<MfcConfig> all = root.sections("mfc").stream()
                .limit(MOST_MFCS + 1)
                .map(section -> read(section, ownGases))
                .toList();
        if (all.size() > MOST_MFCS
                || all.stream().map(MfcConfig::name).distinct().count() < all.size()) {
            throw root.error("mfc", "takes up to " + MOST_MFCS + " MFCs, each with a name of its own.");
        }
        return all;
    }

    private static MfcConfig read(Section section, List<Gas> ownGases) {
        section.allowing(
                "name",
                "serial",
                "note",
                "gas",
                "full_scale",
                "reference_temperature",
                "reference_pressure",
                "tolerance_of_reading",
                "tolerance_of_full_scale",
                "setpoints",
                "port",
                "baud",
                "unit_letter");
        String source = section.choice("setpoints", "prompt", "alicat", "mqtt");
        boolean alicat = source.equals("alicat");
        double referenceK = section.value(
                "reference_temperature",
                alicat ? "25 °C" : "0 °C",
                new Range(Dimension.TEMPERATURE, "-10 °C", "50 °C"));
        double referencePa =
                section.value("reference_pressure", "101.325 kPa", new Range(Dimension.PRESSURE, "80 kPa", "120 kPa"));
        double standardMolPerS = section.required(
                        "full_scale",
                        section.quantity("full_scale", new Range(Dimension.FLOW, "0.01 sccm", "1000 slm")))
                .value();
        String typed = section.text("full_scale").orElseThrow().toLowerCase(Locale.ROOT);
        if (!typed.matches("(?s).*(sccm|slp?m)")) {
            throw section.error("full_scale", "must be in sccm or slm, as the MFC itself is.");
        }
        double unitMolPerS = Constants.MOL_PER_S_PER_SCCM * (typed.endsWith("sccm") ? 1 : 1000);
        var tolerance = new Tolerance(
                section.value("tolerance_of_reading", "0 %", SHARE),
                section.value("tolerance_of_full_scale", "0 %", SHARE));
        String letter = section.text("unit_letter").orElse("A").toUpperCase(Locale.ROOT);
        if (tolerance.at(1) == 0) {
            throw section.error("tolerance_of_reading", "missing. Give it, or tolerance_of_full_scale, or both.");
        } else if (!letter.matches("[A-Z]") || (!alicat && section.has("port"))) {
            throw section.error(
                    alicat ? "unit_letter" : "port", alicat ? "must be one letter." : "needs setpoints = \"alicat\".");
        }
        return new MfcConfig(
                section.required("name", section.parsed("name", Words::name)),
                section.parsed("serial", Words::name).orElse(""),
                section.text("note").orElse(""),
                section.required("gas", section.parsed("gas", name -> GasCatalog.find(name, () -> ownGases))),
                Double.parseDouble(Words.digits(standardMolPerS / unitMolPerS, 12)),
                typed.endsWith("sccm") ? "sccm" : "slm",
                unitMolPerS * referencePa / Constants.ATMOSPHERE_PA * Constants.ICE_POINT_K / referenceK,
                referenceK,
                referencePa,
                tolerance,
                source,
                !alicat
                        ? Optional.empty()
                        : Optional.of(new Port(
                                section.required(
                                                "port",
                                                section.parsed("port", text -> Section.path(Path.of("/dev"), text)))
                                        .toString(),
                                (int) section.integer("baud", 19_200, 2400, 115_200),
                                letter.charAt(0))));
    }
}
