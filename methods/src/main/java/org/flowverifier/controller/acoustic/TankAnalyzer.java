package org.flowverifier.controller.acoustic;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flowverifier.controller.acoustic.internal.AcousticOptions;
import org.flowverifier.controller.config.AcousticConfig;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.BlowDown;
import org.flowverifier.metrology.acoustic.ModeCalibration;
import org.flowverifier.metrology.acoustic.Outflow;
import org.flowverifier.metrology.acoustic.OutflowEstimator;
import org.flowverifier.metrology.acoustic.Resonator;
import org.flowverifier.metrology.acoustic.ShutTank;
import org.flowverifier.metrology.acoustic.TankBudget;
import org.flowverifier.metrology.acoustic.TankLog;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.resonance.ModeSearch;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Runs the acoustic estimators on a run's readings, and turns their output into a {@link Finding}. */
final class TankAnalyzer {

    /** A leak is reported as found if it exceeds so many standard uncertainties. */
    private static final double LEAK_SIGMAS = 3;

    private final Config config;
    private final AcousticConfig rig;
    private final Gas gas;
    private final boolean regulated;
    final Resonator resonator;

    TankAnalyzer(Config config, Gas gas, AcousticOptions options) {
        this.config = config;
        this.gas = gas;
        regulated = !options.unregulated();
        rig = config.acoustic();
        resonator = new Resonator(gas, rig.tank(), rig.mode(options.mode()));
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
                .estimate(run.withoutGaugeLag(config.gauge().responseS()), regulated));
    }

    Finding flow(Outflow outflow) {
        var details = new TankDetails.Flow(
                resonator.mode().index(),
                regulated,
                outflow.figures().map(this::fitDetails).orElse(null));
        return new Finding(
                        outflow.figures().map(Outflow.Figures::flow),
                        outflow.problems(),
                        outflow.warnings(),
                        DetailsRecords.toMap(details))
                .withWarnings(rig.warnings())
                .fitting(
                        outflow.figures().map(Outflow.Figures::lostMol).stream().toList());
    }

    Finding leak(TankLog shut) {
        ShutTank.Leak leak = ShutTank.leak(resonator, shut);
        var details = new TankDetails.Leak(
                resonator.mode().index(),
                leak.molPerS(),
                leak.molPerS().times(gramsPerMol()),
                Math.abs(leak.molPerS().value()) > LEAK_SIGMAS * leak.molPerS().standardUncertainty(),
                leak.amountMol() * gramsPerMol(),
                leak.pressurePa(),
                leak.durationS(),
                DetailsRecords.configLine("leak", leak.molPerS(), "mol/s"));
        return Finding.of(details).withProblems(leak.problems());
    }

    Finding calibration(List<TankLog> rests) {
        ModeCalibration found = ModeCalibration.of(
                resonator,
                rests,
                config.thermometer().uncertaintyK(),
                rig.audioClockError().standardUncertainty());
        List<Estimate> shell = found.shell();
        String lines = DetailsRecords.configLine("wavenumber", found.wavenumberPerM(), "1/m");
        if (!shell.isEmpty()) {
            lines += shell.stream()
                    .map(term -> Words.digits(term.value(), 6))
                    .collect(Collectors.joining(", ", "\nshell = [", "]"));
        }
        var details = new TankDetails.Wavenumber(
                resonator.mode().index(),
                found.wavenumberPerM(),
                found.pressuresPa(),
                shell.isEmpty() ? null : shell.stream().map(Estimate::value).toList(),
                shell.isEmpty()
                        ? null
                        : shell.stream().map(Estimate::standardUncertainty).toList(),
                lines);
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
                DetailsRecords.toMap(details));
    }

    private TankDetails.FlowFit fitDetails(Outflow.Figures figures) {
        return new TankDetails.FlowFit(
                figures.fromS(),
                figures.toS() - figures.fromS(),
                figures.first().pressurePa(),
                figures.last().pressurePa(),
                figures.first().temperatureK(),
                figures.last().temperatureK(),
                // Adding zero turns a negative zero into a plain one.
                figures.recoveryShare().map(share -> 100 * share + 0.0).orElse(null),
                figures.parts().stream().map(this::row).toList());
    }

    private TankDetails.FlowRow row(Outflow.Part part) {
        double molPerS = part.molPerS().value() - rig.leakMolPerS().value();
        return new TankDetails.FlowRow(
                part.timeS(),
                part.pressurePa(),
                molPerS,
                molPerS * gramsPerMol(),
                part.molPerS().standardUncertainty() * gramsPerMol());
    }

    private double gramsPerMol() {
        return 1e3 * gas.molarMassKgPerMol();
    }
}
