package org.flowverifier.controller.acoustic;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flowverifier.controller.config.AcousticConfig;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.BlowDown;
import org.flowverifier.metrology.acoustic.ModeCalibration;
import org.flowverifier.metrology.acoustic.Outflow;
import org.flowverifier.metrology.acoustic.OutflowEstimator;
import org.flowverifier.metrology.acoustic.Resonator;
import org.flowverifier.metrology.acoustic.ShutTank;
import org.flowverifier.metrology.acoustic.TankBudget;
import org.flowverifier.metrology.acoustic.TankLog;
import org.flowverifier.metrology.resonance.ModeSearch;
import org.flowverifier.metrology.resonance.Resonance;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Asks the acoustic estimators, and puts their answers in the form that every result has. */
final class TankFindings {

    private final Config config;
    private final AcousticConfig rig;
    private final Request request;
    final Resonator resonator;

    TankFindings(Config config, Request request) {
        this.config = config;
        this.request = request;
        rig = config.acoustic();
        resonator = new Resonator(request.gas(), rig.tank(), rig.mode(request.mode()));
    }

    Finding flow(BlowDown run) {
        var budget = new TankBudget(
                config.gauge().relativeUncertainty(),
                config.gauge().uncertaintyPa(),
                rig.staticMass(),
                rig.perturbations(),
                rig.gradients(),
                rig.audioClockError().standardUncertainty(),
                rig.clockUncertainty());
        return flow(new OutflowEstimator(resonator, budget, rig.leakMolPerS(), rig.maxLeakShare())
                .estimate(run.withoutGaugeLag(config.gauge().responseS()), !request.unregulated()));
    }

    Finding flow(Outflow outflow) {
        Details details = details();
        details.put("regulated", !request.unregulated());
        outflow.figures().ifPresent(figures -> {
            details.put("fit_start_s", figures.fromS());
            details.put(Finding.FIT_DURATION, figures.toS() - figures.fromS());
            details.put("start_pressure_Pa", figures.first().pressurePa());
            details.put("end_pressure_Pa", figures.last().pressurePa());
            details.put("start_gas_temperature_K", figures.first().temperatureK());
            details.put("end_gas_temperature_K", figures.last().temperatureK());
            figures.recoveryShare().ifPresent(share -> details.put("recovery_error_percent", 100 * share + 0.0));
            details.put(
                    "flow_against_time", figures.parts().stream().map(this::row).toList());
        });
        return new Finding(
                        outflow.figures().map(Outflow.Figures::flow),
                        outflow.problems(),
                        outflow.warnings(),
                        details.map())
                .withWarnings(rig.warnings())
                .fitting(
                        outflow.figures().map(Outflow.Figures::lostMol).stream().toList());
    }

    Finding leak(TankLog shut) {
        ShutTank.Leak leak = ShutTank.leak(resonator, shut);
        Details details = details();
        details.put("leak_mol_s", leak.molPerS());
        details.put("leak_g_s", leak.molPerS().times(gramsPerMol()));
        details.put(
                "leak_found",
                Math.abs(leak.molPerS().value()) > 3 * leak.molPerS().standardUncertainty());
        details.put("mass_g", leak.amountMol() * gramsPerMol());
        details.put("pressure_Pa", leak.pressurePa());
        details.put(Finding.FIT_DURATION, leak.durationS());
        details.config("leak", leak.molPerS(), "mol/s");
        return new Finding(Optional.empty(), leak.problems(), List.of(), details.map());
    }

    Finding calibration(List<TankLog> rests) {
        ModeCalibration found = ModeCalibration.of(
                resonator,
                rests,
                config.thermometer().uncertaintyK(),
                rig.audioClockError().standardUncertainty());
        Details details = details();
        details.put("wavenumber_per_m", found.wavenumberPerM());
        details.put("pressures_Pa", found.pressuresPa());
        String lines = "wavenumber = \"" + found.wavenumberPerM().concise() + " 1/m\"";
        if (!found.shell().isEmpty()) {
            details.put("shell", found.shell().stream().map(Estimate::value).toList());
            details.put(
                    "u_shell",
                    found.shell().stream().map(Estimate::standardUncertainty).toList());
            lines += found.shell().stream()
                    .map(term -> Words.digits(term.value(), 6))
                    .collect(Collectors.joining(", ", "\nshell = [", "]"));
        }
        details.put("config", lines);
        double shift = found.wavenumberPerM().value()
                        / resonator.mode().wavenumberPerM().value()
                - 1;
        return new Finding(
                Optional.empty(),
                Math.abs(shift) > ModeSearch.LARGEST_OFFSET
                        ? List.of(Words.format(
                                "The wavenumber is %+.1f %% from the configured one. Check the gas and the mode.",
                                100 * shift))
                        : List.of(),
                List.of(),
                details.map());
    }

    static Finding resonance(Resonance resonance, double clockFactor) {
        return Finding.of(new Details()
                .put("natural_frequency_Hz", resonance.frequencyHz().times(clockFactor))
                .put("half_width_Hz", resonance.halfWidthHz().times(clockFactor))
                .put("quality_factor", resonance.quality()));
    }

    private Details details() {
        return new Details().put("mode", resonator.mode().index());
    }

    private Map<String, Object> row(Outflow.Part part) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("time_s", part.timeS());
        row.put("pressure_Pa", part.pressurePa());
        row.put("mol_s", part.molPerS().value() - rig.leakMolPerS().value());
        row.put("g_s", (part.molPerS().value() - rig.leakMolPerS().value()) * gramsPerMol());
        row.put("u_fit_g_s", part.molPerS().standardUncertainty() * gramsPerMol());
        return row;
    }

    private double gramsPerMol() {
        return 1e3 * request.gas().molarMassKgPerMol();
    }
}
