package org.flowverifier.controller.rateofrise;

import java.util.List;
import org.flowverifier.controller.calibration.Calibrations;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.FillFinder;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Pulse;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.rateofrise.internal.AdsorptionEvidence;
import org.flowverifier.metrology.rateofrise.internal.BackgroundRise;
import org.flowverifier.metrology.rateofrise.internal.Diagnosis;
import org.flowverifier.metrology.rateofrise.internal.FillAnalysis;
import org.flowverifier.metrology.rateofrise.internal.LogTail;
import org.flowverifier.metrology.rateofrise.internal.Spikes;
import org.flowverifier.metrology.rateofrise.internal.Strictness;
import org.flowverifier.metrology.uncertainty.Estimate;

/** Finds and analyses the fills in a log that does not say when its valves moved. */
final class ExternalLog {
    private final RunSetup setup;
    private final boolean partitionOpen;
    private final FlowEstimator estimator;
    private final Calibrations.Use stored;
    private final Estimate leak;

    ExternalLog(RunSetup setup) {
        this.setup = setup;
        partitionOpen = setup.options.partitionOpen().orElse(false);
        estimator = setup.estimator(partitionOpen);
        stored = setup.config.calibrations().use();
        leak = stored.over(
                setup.rig.leakMolPerS().orElse(Estimate.of(0, 0)),
                RunSetup.LEAK,
                RunSetup.volumeSubject(partitionOpen));
    }

    List<Finding> findings(Trace readings, LogSource source) {
        Spikes spikes = Spikes.in(readings);
        Trace log = spikes.without();
        List<Finding> found = source.hasSpan()
                ? fills(log, List.of(FillFinder.chosen(log, source.firstS(), source.lastS())))
                : search(log);
        return spikes.timesS().isEmpty()
                ? found
                : withWarning(
                        found,
                        "Spikes in the pressure were left out: "
                                + spikes.timesS().size() + ", the first at "
                                + Words.digits(spikes.timesS().get(0), 6) + " s.");
    }

    /** A vent at the end of a log dwarfs the fill before it. So if no valid fill is found, the part before is searched again. */
    private List<Finding> search(Trace log) {
        List<Pulse> pulses = FillFinder.find(log);
        List<Finding> found = fills(log, pulses);
        if (pulses.isEmpty() || found.stream().anyMatch(fill -> fill.problems().isEmpty())) {
            return found;
        }
        double ventS = pulses.get(0).fill().startS() - pulses.get(0).blurS();
        Trace earlier = log.between(Double.NEGATIVE_INFINITY, ventS);
        List<Finding> before = fills(earlier, FillFinder.find(earlier));
        // The earlier part is used if it has a valid fill. It is also used if the later part shows no flow at all, and
        // the earlier part is a pump-down or shows some flow.
        boolean usesEarlier = before.stream().anyMatch(fill -> fill.problems().isEmpty())
                || (found.stream().allMatch(fill -> fill.flowMolPerS().isEmpty())
                        && (Diagnosis.isPumpDown(earlier)
                                || before.get(0).flowMolPerS().isPresent()));
        return usesEarlier
                ? withWarning(
                        before,
                        "From " + Words.digits(ventS, 4)
                                + " s on the pressure rises far more, and not steadily, as in a vent. That was left out.")
                : found;
    }

    private List<Finding> fills(Trace log, List<Pulse> pulses) {
        if (pulses.isEmpty()) {
            return List.of(Finding.none(Diagnosis.ofNoFill(log)));
        }
        List<Finding> found = pulses.stream()
                .map(pulse -> fill(log, pulse).using(stored.used()))
                .toList();
        return setup.rig.leakMolPerS().isEmpty() && stored.used().isEmpty()
                ? withWarning(
                        found,
                        "No leak was subtracted, and the uncertainty does not allow for one. To subtract the vessel's own leak, give it in a config as rate_of_rise.leak.")
                : found;
    }

    private Finding fill(Trace log, Pulse found) {
        Pulse pulse = LogTail.trusted(log, found, estimator.instruments().gaugeResponseS());
        return new FillFlow(setup, partitionOpen, new FillAnalysis(estimator, Strictness.LOG, wall(pulse)), leak)
                .ofLog(pulse)
                .withWarnings(
                        LogTail.isAtGaugeLimit(found)
                                ? List.of(
                                        "After the rise the reading stays at exactly "
                                                + Words.digits(found.after().pressurePa(0), 5)
                                                + " Pa. That may be the gauge at the end of its range, so only the rise was used.")
                                : List.of());
    }

    /** A sag after the fill counts as adsorption only for a polar gas, since the log does not say what the valves did. */
    private AdsorptionEvidence wall(Pulse pulse) {
        Trace after = pulse.after();
        if (!estimator.gas().isPolar() || after.size() == 0) {
            return AdsorptionEvidence.NONE;
        }
        Trace atRest = after.between(
                pulse.shutS() + pulse.blurS() + estimator.restTimeS(after.meanPressurePa(), after.meanWallK()),
                Double.POSITIVE_INFINITY);
        return atRest.size() < FlowEstimator.FEWEST_POINTS
                ? AdsorptionEvidence.NONE
                : AdsorptionEvidence.of(
                        estimator, new BackgroundRise(leak, 0), estimator.leak(atRest), atRest.meanPressurePa());
    }

    private static List<Finding> withWarning(List<Finding> findings, String warning) {
        return findings.stream()
                .map(finding -> finding.withWarnings(List.of(warning)))
                .toList();
    }
}
