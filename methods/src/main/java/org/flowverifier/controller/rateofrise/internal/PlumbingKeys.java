package org.flowverifier.controller.rateofrise.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.flowverifier.controller.config.PlumbingConfig;
import org.flowverifier.controller.config.internal.CommonQuantities;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.rateofrise.Nozzle;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Dimension;

/** Reads the keys of {@code [rate_of_rise]} that describe what is joined to the vessel. */
final class PlumbingKeys {
    static final List<String> KEYS = List.of(
            "nozzle_diameter",
            "critical_ratio",
            "isolated",
            "stray_volume",
            "reference_volume",
            "purge_gas",
            "purge_cycles",
            "ultimate_pressure");

    private PlumbingKeys() {}

    static PlumbingConfig read(Section section, List<String> warnings) {
        Gas purgeGas = section.parsed("purge_gas", GasCatalog::find).orElseGet(() -> GasCatalog.find("N2"));
        if (!PlumbingConfig.isInert(purgeGas)) {
            throw section.error("purge_gas", "must be inert: " + String.join(", ", PlumbingConfig.INERT) + ".");
        }
        Section lines = section.section("stray_volume");
        Map<String, Estimate> strayM3 = new TreeMap<>();
        lines.keys()
                .forEach(mfc -> strayM3.put(
                        mfc, lines.estimate(mfc, new Range(Dimension.VOLUME, "0 mL", "1000 L"), "5 %", warnings)));
        double ratio = section.number("critical_ratio", 0.48, 0.1, 0.95);
        Optional<Nozzle> nozzle = section.quantity("nozzle_diameter", new Range(Dimension.LENGTH, "5 um", "20 mm"))
                .map(throat -> new Nozzle(throat.value(), ratio));
        boolean isolated = section.flag("isolated", true);
        if (nozzle.isPresent() && (!isolated || !strayM3.isEmpty())) {
            throw section.error(
                    "nozzle_diameter",
                    "isolates the MFCs' lines, so they have no stray volume. Remove one or the other.");
        }
        return new PlumbingConfig(
                nozzle,
                isolated,
                strayM3,
                section.quantity("reference_volume", RateOfRiseSection.VOLUME)
                        .map(stated -> CommonQuantities.volume(stated, warnings)),
                purgeGas,
                (int) section.integer("purge_cycles", 3, 3, 50),
                section.value("ultimate_pressure", "0.1 Pa", new Range(Dimension.PRESSURE, "0 Pa", "1 kPa")));
    }
}
