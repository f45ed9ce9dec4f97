package org.flowverifier.controller.methods.internal.rateofrise;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.rateofrise.Tube;
import org.flowverifier.metrology.rateofrise.TubeModel;
import org.flowverifier.metrology.rateofrise.internal.ViscousDrop;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "tube",
        description =
                "How much a flow heats the gas in a tube, its pressure drop and where the gauge belongs; or, without --length, the length that it needs.")
final class TubeDesignCommand implements Callable<Integer> {
    private static final double LARGEST_DROP_SHARE = 0.2;

    /** The pressure drop is left out where it is too large for its formula. */
    private record Design(
            String gas,
            double lengthM,
            int parallel,
            double volumeM3,
            double thermalResponseFactor,
            @JsonProperty("temperature_rise_K") double temperatureRiseK,
            @JsonProperty("N_R") double responsivity,
            double relaxationTimeS,
            double settlingTimeS,
            double highestValidFlowSccm,
            double neededLengthM,
            double bestGaugePositionM,
            @JsonProperty("pressure_drop_Pa") @Nullable Double pressureDropPa,
            @Nullable Double inletGaugeErrorPercent,
            @Nullable Long neededInParallel) {}

    @Option(names = "--gas", required = true, paramLabel = "GAS", description = "Formula, name, CAS number or mixture.")
    private String gasName = "";

    @Option(
            names = "--flow",
            required = true,
            paramLabel = "FLOW",
            description = "The highest flow to measure, such as 163sccm.")
    private String flow = "";

    @Option(
            names = "--length",
            paramLabel = "LENGTH",
            description = "The length of each tube. Default: the length that the flow needs.")
    private @Nullable String length;

    @Option(
            names = "--parallel",
            paramLabel = "N",
            description = "The number of tubes side by side. Default: ${DEFAULT-VALUE}.")
    private int parallel = 1;

    @Option(
            names = "--bore",
            paramLabel = "LENGTH",
            description = "The tubes' inside diameter. Default: ${DEFAULT-VALUE}.")
    private String bore = "11.43mm";

    @Option(
            names = "--temperature",
            paramLabel = "T",
            description = "The wall's temperature. Default: ${DEFAULT-VALUE}.")
    private String temperature = "298.15K";

    @Option(names = "--pressure", paramLabel = "P", description = "The absolute pressure. Default: ${DEFAULT-VALUE}.")
    private String pressure = "100kPa";

    @Mixin
    private ConfigOption config;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        if (parallel < 1 || parallel > 10_000) {
            throw new InputException("--parallel must be from 1 to 10000.");
        }
        Gas gas = GasCatalog.find(gasName, config::gases);
        double molPerS = Request.option(
                        "--flow", flow, text -> Request.molar(text, gas).within("1e-6 sccm", "10000 slm"))
                .orElseThrow();
        GasState state = gas.at(
                Request.option(
                                "--pressure",
                                pressure,
                                text -> Quantity.parse(text, Dimension.PRESSURE).within("1 Pa", "20 MPa"))
                        .orElseThrow(),
                Request.option("--temperature", temperature, text -> Quantity.parse(text, Dimension.TEMPERATURE))
                        .orElseThrow());
        double areaM2 = Math.PI
                / 4
                * Math.pow(
                        Request.option(
                                        "--bore",
                                        bore,
                                        text -> Quantity.parse(text, Dimension.LENGTH)
                                                .within("0.1 mm", "1 m"))
                                .orElseThrow(),
                        2);
        DoubleFunction<TubeModel> model =
                totalM -> new Tube(Estimate.of(areaM2 * totalM, 0), Estimate.of(totalM, 0), Optional.empty(), parallel)
                        .heating(gas, state, molPerS);
        // Tubes conduct by their total length, whether they are in series or in parallel.
        double neededM = model.apply(1).responseFactor() / TubeModel.VALIDATED_RESPONSE_FACTOR;
        Optional<Double> eachM = Request.option(
                "--length",
                length,
                text -> Quantity.parse(text, Dimension.LENGTH).within("1 cm", "10000 m"));
        double totalM = eachM.map(metres -> metres * parallel).orElse(neededM);
        TubeModel tube = model.apply(totalM);
        tube.objection().ifPresent(objection -> {
            throw new InputException("That heats the gas far beyond the tube model. The flow needs "
                    + Words.digits(neededM, 3) + " m in all.");
        });
        ViscousDrop drop = ViscousDrop.of(tube.tube(), gas, state.temperatureK());
        double ratePaPerS = molPerS * Constants.GAS_CONSTANT_J_PER_MOL_K * state.temperatureK() / (areaM2 * totalM);
        double dropPa = drop.endToEndPa(state.pressurePa(), ratePaPerS);
        boolean slight = dropPa < LARGEST_DROP_SHARE * state.pressurePa();
        var figures = new Design(
                gas.formula(),
                totalM / parallel,
                parallel,
                areaM2 * totalM,
                tube.responseFactor(),
                tube.steadyTemperatureK() - state.temperatureK(),
                state.responsivity(),
                tube.relaxationTimeS(),
                tube.fillSettlingTimeS(),
                molPerS * totalM / neededM / Constants.MOL_PER_S_PER_SCCM,
                neededM,
                ViscousDrop.BEST_POSITION * totalM / parallel,
                slight ? dropPa : null,
                slight ? -100 * drop.inletShare(state.pressurePa(), state.pressurePa(), ratePaPerS) : null,
                eachM.map(metres -> (long) Math.ceil(neededM / metres)).orElse(null));
        Stream<String> ofDrop = slight
                ? Stream.empty()
                : Stream.of(
                        "The pressure would fall along the tube by over a fifth of itself, which is beyond the formula. Fit at a higher pressure, or use wider or parallel tubes.");
        return output.show(
                "Tube for " + flow + " at " + temperature + " and " + pressure,
                figures,
                Stream.concat(Stream.concat(gas.warnings(state).stream(), tube.warnings().stream()), ofDrop)
                        .toList());
    }
}
