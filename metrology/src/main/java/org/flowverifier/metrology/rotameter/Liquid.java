package org.flowverifier.metrology.rotameter;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.GasCatalog;

/** The two properties of a liquid that affect a rotameter's reading. */
public record Liquid(double densityKgPerM3, double viscosityPaS) {
    /** The paper's Table I, at the temperatures given there: 15 to 25 °C. */
    private static final Map<List<String>, Liquid> KNOWN = Map.of(
            List.of("water", "DI water", "UPW", "H2O"), new Liquid(1000, 0.95e-3),
            List.of("96% sulfuric acid", "sulfuric acid", "sulphuric acid", "H2SO4"), new Liquid(1840, 20.6e-3),
            List.of("85% phosphoric acid", "phosphoric acid", "H3PO4"), new Liquid(1700, 52.9e-3),
            List.of("70% nitric acid", "nitric acid", "HNO3"), new Liquid(1390, 2.25e-3),
            List.of("37% hydrochloric acid", "hydrochloric acid", "37% HCl", "HCl"), new Liquid(1180, 2.1e-3),
            List.of("29% ammonium hydroxide", "ammonium hydroxide", "29% NH4OH", "NH4OH"), new Liquid(900, 1.3e-3),
            List.of("isopropyl alcohol", "isopropanol", "IPA"), new Liquid(800, 2.05e-3),
            List.of("acetone"), new Liquid(790, 0.35e-3));

    public static Liquid named(String name) {
        UnaryOperator<String> fold = text -> GasCatalog.fold(text).replace("-", "");
        return KNOWN.entrySet().stream()
                .filter(entry -> entry.getKey().stream().map(fold).anyMatch(fold.apply(name)::equals))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElseThrow(() -> new InputException("Unknown liquid " + Words.quote(name)
                        + ". Give --density and --viscosity, or one of: " + String.join(", ", names()) + "."));
    }

    public static List<String> names() {
        return KNOWN.keySet().stream()
                .map(spellings -> spellings.get(0))
                .sorted()
                .toList();
    }
}
