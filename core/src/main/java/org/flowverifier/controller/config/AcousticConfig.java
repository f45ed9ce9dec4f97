package org.flowverifier.controller.config;

import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.Method;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.acoustic.Mode;
import org.flowverifier.metrology.acoustic.Tank;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * The {@code [acoustic]} section. Shares are relative standard uncertainties.
 *
 * @param fillPa the pressure to fill the tank to before a run, if the box has a supply
 * @param audioClockError the share by which the sound card runs fast
 * @param leakMolPerS positive outward
 */
public record AcousticConfig(
        Tank tank,
        List<Mode> modes,
        double minPressurePa,
        double maxPressurePa,
        Optional<Double> fillPa,
        Optional<String> device,
        double sampleRateHz,
        Estimate audioClockError,
        double transducerDelayS,
        Estimate leakMolPerS,
        double maxLeakShare,
        double gradients,
        double staticMass,
        double perturbations,
        double clockUncertainty,
        List<String> warnings)
        implements RigConfig {

    @Override
    public Method method() {
        return Method.ACOUSTIC;
    }

    @Override
    public List<Valve> valves() {
        return List.of(Valve.OUTLET, Valve.FILL);
    }

    @Override
    public List<Double> usualFullScalesPa() {
        return List.of(2e6);
    }

    @Override
    public String usualResponseTime() {
        return "0 s";
    }

    @Override
    public double leastFullScalePa() {
        return 1.05 * fillPa.orElse(minPressurePa);
    }

    /** The mode of that index, or else the first. */
    public Mode mode(Optional<Integer> index) {
        return modes.stream()
                .filter(mode -> index.isEmpty() || mode.index() == index.get())
                .findFirst()
                .orElseThrow(
                        () -> new InputException("Mode " + index.orElseThrow() + " is not in the config, which has "
                                + modes.stream().map(Mode::index).toList() + ". Add an [[acoustic.mode]] for it."));
    }
}
