package org.flowverifier.controller.acoustic;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flowverifier.controller.acoustic.internal.AcousticOptions;
import org.flowverifier.controller.config.AcousticConfig;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.Mode;
import org.flowverifier.metrology.acoustic.ModeCalibration;
import org.flowverifier.metrology.acoustic.Outflow;
import org.flowverifier.metrology.acoustic.OutflowEstimator;
import org.flowverifier.metrology.acoustic.Resonator;
import org.flowverifier.metrology.acoustic.ShutTank;
import org.flowverifier.metrology.acoustic.TankBudget;
import org.flowverifier.metrology.acoustic.TankLog;
import org.flowverifier.metrology.acoustic.internal.ModeRun;
import org.flowverifier.metrology.acoustic.internal.OutflowReport;
import org.flowverifier.metrology.acoustic.internal.SettledPlan;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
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
    final AcousticOptions options;
    final Resonator resonator;
    final OutflowEstimator estimator;

    TankAnalyzer(Config config, Gas gas, AcousticOptions options, Mode main) {
        this.config = config;
        this.gas = gas;
        this.options = options;
        rig = config.acoustic();
        resonator = new Resonator(gas, rig.tank(), main);
        var budget = new TankBudget(
                config.gauge().relativeUncertainty(),
                config.gauge().uncertaintyPa(),
                rig.staticMass(),
                rig.perturbations(),
                rig.gradients(),
                rig.audioClockError().standardUncertainty(),
                rig.clockUncertainty());
        estimator = new OutflowEstimator(resonator, budget, rig.leakMolPerS(), rig.maxLeakShare());
    }

    Finding whileFlowing(List<ModeRun> modes) {
        return flow(estimator.whileFlowing(
                modes.stream()
                        .map(one -> new ModeRun(
                                one.mode(),
                                one.run().withoutGaugeLag(config.gauge().responseS())))
                        .toList(),
                !options.unregulated()));
    }

    Finding settled(SettledRun run) {
        Finding finding = flow(estimator.settled(run, !options.unregulated()));
        return finding.withWarnings(
                finding.flowMolPerS().flatMap(plan()::shortfall).stream().toList());
    }

    SettledPlan plan() {
        return estimator.plan(options.targetUncertainty());
    }

    Finding noFall() {
        return flow(OutflowReport.of(OutflowEstimator.noFall()));
    }

    private Finding flow(OutflowReport report) {
        Outflow outflow = report.outflow();
        List<TankDetails.ModeRow> modes = report.modes().stream()
                .sorted(Comparator.comparingInt(OutflowReport.ModeFlow::index))
                .map(one -> new TankDetails.ModeRow(one.index(), one.molPerS(), one.molPerS() * gramsPerMol()))
                .toList();
        int main = resonator.mode().index();
        var details = new TankDetails.Flow(
                modes.isEmpty() || modes.stream().anyMatch(row -> row.mode() == main)
                        ? main
                        : modes.get(0).mode(),
                !options.unregulated(),
                outflow.figures().map(this::fitDetails).orElse(null),
                modes.size() > 1 ? modes : null,
                report.rests().map(this::restDetails).orElse(null));
        return new Finding(
                        outflow.figures().map(Outflow.Figures::flow),
                        outflow.problems(),
                        outflow.warnings(),
                        DetailsRecords.toMap(details))
                .withWarnings(rig.warnings())
                .fitting(outflow.figures().map(Outflow.Figures::lostMol).filter(rows -> rows.size() > 0).stream()
                        .toList());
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

    private TankDetails.Settled restDetails(OutflowReport.Rests rests) {
        return new TankDetails.Settled(
                true,
                rests.beforeS(),
                rests.afterS(),
                rests.beforeMol(),
                rests.afterMol(),
                options.targetUncertainty().map(share -> 100 * share).orElse(null));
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
