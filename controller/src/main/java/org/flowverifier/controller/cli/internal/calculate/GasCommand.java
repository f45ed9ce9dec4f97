package org.flowverifier.controller.cli.internal.calculate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.text.Table;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "gas", description = "Show a gas's properties at a temperature and a pressure.")
public final class GasCommand implements Callable<Integer> {
    private record Property(String key, String label, double value, String unit) {}

    @Parameters(paramLabel = "GAS", description = "Formula, name, CAS number, or a mixture such as \"5%% SiH4, Ar\".")
    private String name = "";

    @Option(
            names = "--temperature",
            paramLabel = "T",
            description = "The gas's temperature. Default: ${DEFAULT-VALUE}.")
    private String temperature = "298.15K";

    @Option(names = "--pressure", paramLabel = "P", description = "Its absolute pressure. Default: ${DEFAULT-VALUE}.")
    private String pressure = "101.325kPa";

    @Mixin
    private ConfigOption config;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        Gas gas = GasCatalog.find(name, config::gases);
        GasState state = gas.at(
                Request.option(
                                "--pressure",
                                pressure,
                                text -> Quantity.parse(text, Dimension.PRESSURE).within("0 Pa", "10000 MPa"))
                        .orElseThrow(),
                Request.option("--temperature", temperature, text -> Quantity.parse(text, Dimension.TEMPERATURE))
                        .orElseThrow());
        double molarMass = gas.molarMassKgPerMol();
        Map<String, Object> document = new LinkedHashMap<>(Map.of("gas", gas.formula()));
        var table = new Table(gas.formula() + " (" + gas.name() + ")");
        for (Property property : List.of(
                new Property("temperature_K", "Temperature", state.temperatureK(), "K"),
                new Property("pressure_Pa", "Pressure", state.pressurePa(), "Pa"),
                new Property("Z", "Z", state.compressibility(), ""),
                new Property("density_kg_m3", "Density", state.densityMolPerM3() * molarMass, "kg/m3"),
                new Property("speed_of_sound_m_s", "Speed of sound", state.speedOfSoundMPerS(), "m/s"),
                new Property("cp_J_kgK", "cp", state.cpJPerMolK() / molarMass, "J/(kg K)"),
                new Property("cv_J_kgK", "cv", state.cvJPerMolK() / molarMass, "J/(kg K)"),
                new Property("N_R", "N_R", state.responsivity(), ""),
                new Property("conductivity_W_mK", "Conductivity", gas.conductivityWPerMK(state), "W/(m K)"),
                new Property("viscosity_Pa_s", "Viscosity", gas.viscosityPaS(state), "Pa s"),
                new Property("molar_mass_kg_mol", "Molar mass", molarMass, "kg/mol"))) {
            document.put(property.key, property.value);
            table.row(property.label, "%s", (Words.digits(property.value, 7) + " " + property.unit).strip());
        }
        document.put("warnings", gas.warnings(state));
        gas.warnings(state).forEach(warning -> table.row("Warning", "%s", warning));
        output.show(document, table);
        return ExitCode.GOOD;
    }
}
