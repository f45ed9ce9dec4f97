package org.flowverifier.controller.rateofrise;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.rateofrise.FlowEstimate;
import org.flowverifier.metrology.rateofrise.RelaxedFlow;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.rateofrise.TubeModel;
import org.flowverifier.metrology.rateofrise.internal.FillResult;
import org.flowverifier.metrology.rateofrise.internal.Wander;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;
import org.jspecify.annotations.Nullable;

/**
 * The groups of figures in the {@code details} of a measured flow. A result holds the groups that apply to it, flattened
 * in the order in which they are declared here. A null is left out. The JSON keys are fixed.
 */
final class FlowDetails {
    private FlowDetails() {}

    /** A chamber whose temperature rise came from a curve, or was only bounded. */
    record RiseSource(String temperatureRiseSource) {
        static final RiseSource CURVE = new RiseSource("curve");
        static final RiseSource BOUND = new RiseSource("bound");
        static final RiseSource RELAXATION = new RiseSource("relaxation");
    }

    /** A chamber's flow by the two forms of relaxation: from the corrected ramp, and from the settled amounts of gas. */
    record RelaxationForms(
            String relaxationForm,
            boolean relaxationFormsAgree,
            @Nullable Double relaxationTimeS,
            @JsonProperty("ramp_flow_mol_s") @Nullable Double rampMolPerS,
            @JsonProperty("settled_flow_mol_s") @Nullable Double settledMolPerS) {
        static RelaxationForms of(RelaxedFlow found) {
            return new RelaxationForms(
                    found.settledHolds() ? "settled" : "ramp",
                    found.agree(),
                    found.relaxation().timeConstantS().orElse(null),
                    found.estimate().figures().isPresent() ? Double.valueOf(found.rampMolPerS()) : null,
                    found.settledMolPerS().orElse(null));
        }
    }

    /** The inlet valve's delays, which a chamber's short fills measure. */
    record InletDelays(Estimate inletOpeningDelayS, Estimate inletShuttingDelayS) {}

    /** The relaxation time of a tube's model, and the relaxation that was observed, if any. */
    record TubeCheck(
            double modelRelaxationTimeS,

            @JsonProperty("relaxed_temperature_rise_K") @Nullable
            Estimate relaxedRiseK,

            @Nullable Double relaxationTimeS) {}

    /** The volumes that were filled. */
    record FilledVolume(double volumeM3, @Nullable Double strayVolumeM3) {}

    /** The line that was fitted to one fill. */
    record Fit(
            double fitStartS,
            double fitDurationS,
            int fitSamples,
            @JsonProperty("start_pressure_Pa") double startPa,
            @JsonProperty("end_pressure_Pa") double endPa,
            @JsonProperty("wall_temperature_K") double wallK,
            @JsonProperty("temperature_rise_K") double temperatureRiseK,
            @JsonProperty("uncorrected_flow_mol_s") double uncorrectedMolPerS,
            double uncorrectedFlowSccm,
            @JsonProperty("leak_mol_s") double leakMolPerS,
            @Nullable Double thermalResponseFactor,
            @Nullable Double viscousCorrectionPercent,
            @Nullable Double flowWanderPercent,
            @Nullable Double flowWanderTimeS,
            @Nullable Double effectiveDegreesOfFreedom) {
        static Fit of(FillResult result, FlowEstimate.Figures figures) {
            Trace span = figures.span();
            Optional<TubeModel> tube =
                    figures.heating() instanceof TubeModel model ? Optional.of(model) : Optional.empty();
            Optional<Wander> wander = result.wander().filter(Wander::seen);
            return new Fit(
                    span.timeS(0),
                    span.durationS(),
                    span.size(),
                    span.pressurePa(0),
                    span.pressurePa(span.size() - 1),
                    figures.wallK(),
                    figures.temperatureRiseK(),
                    figures.uncorrectedMolPerS(),
                    figures.uncorrectedMolPerS() / Constants.MOL_PER_S_PER_SCCM,
                    figures.leakMolPerS(),
                    tube.map(TubeModel::responseFactor).orElse(null),
                    tube.flatMap(model -> model.tube().gaugePositionM())
                            .map(position -> 100 * result.viscousShare())
                            .orElse(null),
                    wander.map(seen -> 100 * seen.rmsMolPerS() / figures.flow().value())
                            .orElse(null),
                    wander.map(Wander::correlationS).orElse(null),
                    degreesOfFreedom(figures.flow()));
        }

        /** The finding must have a flow. */
        static Fit in(Finding finding) {
            return DetailsRecords.fromMap(finding.details(), Fit.class);
        }
    }

    /** The second leak check less the first. */
    record LeakRecheck(@JsonProperty("leak_change_mol_s") double changeMolPerS) {}

    /** All the fills of a run. Where it shares a key with {@link Fit}, its value replaces that of the best fill. */
    record AllFills(
            double fitStartS,
            double fitEndS,
            double fitDurationS,
            int fills,
            @Nullable Double effectiveDegreesOfFreedom) {
        static AllFills of(List<Fit> fits, Budget meanFlow) {
            Fit last = fits.get(fits.size() - 1);
            return new AllFills(
                    fits.get(0).fitStartS,
                    last.fitStartS + last.fitDurationS,
                    fits.stream().mapToDouble(Fit::fitDurationS).sum(),
                    fits.size(),
                    degreesOfFreedom(meanFlow));
        }
    }

    /** The expanded uncertainty that the run aimed at. */
    record Goal(double targetUncertaintyPercent) {}

    /** Null if infinite, since JSON has no such number. */
    private static @Nullable Double degreesOfFreedom(Budget flow) {
        return Double.isFinite(flow.effectiveDegreesOfFreedom()) ? flow.effectiveDegreesOfFreedom() : null;
    }
}
