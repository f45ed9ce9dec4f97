package org.flowverifier.controller.cli.internal.calculate;

import java.util.Optional;
import java.util.function.Supplier;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rotameter.Liquid;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A liquid by its name, or by its properties. */
final class LiquidOptions {
    @Option(
            names = "--liquid",
            paramLabel = "NAME",
            description = "One of the eight built-in liquids, such as water, IPA or \"nitric acid\".")
    private @Nullable String name;

    @Option(
            names = "--density",
            paramLabel = "DENSITY",
            description = "The density of any other liquid, such as 1.39g/cm3.")
    private @Nullable String density;

    @Option(names = "--viscosity", paramLabel = "VISCOSITY", description = "Its viscosity, such as 2.25cP.")
    private @Nullable String viscosity;

    /** A property that is given overrides that of the named liquid. */
    Liquid liquid() {
        Optional<Liquid> named = Optional.ofNullable(name).map(Liquid::named);
        Supplier<InputException> missing =
                () -> new InputException("Give --liquid, or both --density and --viscosity.");
        return new Liquid(
                Request.option(
                                "--density",
                                density,
                                text -> Quantity.parse(text, Dimension.DENSITY).within("0.3 g/cm3", "14 g/cm3"))
                        .or(() -> named.map(Liquid::densityKgPerM3))
                        .orElseThrow(missing),
                Request.option(
                                "--viscosity",
                                viscosity,
                                text -> Quantity.parse(text, Dimension.VISCOSITY)
                                        .within("0.05 cP", "100 Pa s"))
                        .or(() -> named.map(Liquid::viscosityPaS))
                        .orElseThrow(missing));
    }

    String describe() {
        return (name == null ? "" : name + ", ") + describe(liquid());
    }

    static String describe(Liquid liquid) {
        return Words.digits(liquid.densityKgPerM3() / 1e3, 4) + " g/cm3 and "
                + Words.digits(1e3 * liquid.viscosityPaS(), 4) + " cP";
    }
}
