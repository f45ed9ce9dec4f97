package org.flowverifier.controller.piston.internal;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.piston.ConductanceCurve;
import org.flowverifier.metrology.piston.DeadVolume;
import org.flowverifier.metrology.piston.internal.PistonTerms;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jspecify.annotations.Nullable;

/** The piston's tools that combine several runs: the leak's conductance against pressure, and the bellows' compliance. */
public final class MultiRunAnalysis {
    private static final Set<String> PER_RUN_TERMS = Set.of(PistonTerms.ofTheRun());
    /** The curve's limit at zero pressure is trusted only if some run lies below this. */
    private static final int LOW_PRESSURE_PA = 200;

    private static final double ML_PER_KPA_IN_M3_PER_PA = 1e9;

    /** The part of a stored measurement's details that the curve needs. */
    private record Measured(
            @JsonProperty(value = "pressure_Pa", required = true)
            double pressurePa,

            @JsonProperty(value = "conductance_m3_s", required = true)
            double m3PerS,

            @JsonProperty(value = "u_conductance_m3_s", required = true)
            double uncertaintyM3PerS) {}

    /** The curve is (limit + a p + b p²) / (1 + p / knee). A straight line has no knee. */
    private record CurveDetails(
            @JsonProperty("low_pressure_limit_m3_s") Estimate limitM3PerS,
            @JsonProperty("a_m3_s_Pa") double a,
            @JsonProperty("b_m3_s_Pa2") double b,
            @JsonProperty("knee_Pa") @Nullable Double kneePa,
            List<CurveRow> runs) {}

    private record CurveRow(
            @JsonProperty("pressure_Pa") double pressurePa,
            @JsonProperty("conductance_m3_s") Estimate measuredM3PerS,
            @JsonProperty("curve_m3_s") double curveM3PerS) {}

    private record ComplianceDetails(
            @JsonProperty("bellows_compliance_m3_Pa") Estimate m3PerPa, String config) {}

    private MultiRunAnalysis() {}

    /** Fits the conductance curve to valid measurements of one gas. */
    public static Finding conductance(List<Result> runs) {
        List<ConductanceCurve.Point> points = new ArrayList<>();
        double commonShare = 0;
        for (Result run : runs) {
            Measured measured = DetailsRecords.fromMap(run.details(), Measured.class);
            double perRunShare = perRunShare(run);
            double wholeShare = measured.uncertaintyM3PerS / measured.m3PerS;
            points.add(new ConductanceCurve.Point(
                    measured.pressurePa, Estimate.of(measured.m3PerS, measured.m3PerS * perRunShare)));
            commonShare =
                    Math.max(commonShare, Math.sqrt(Math.max(0, Math.pow(wholeShare, 2) - Math.pow(perRunShare, 2))));
        }
        points.sort(Comparator.comparingDouble(ConductanceCurve.Point::pressurePa));
        ConductanceCurve curve = ConductanceCurve.of(points, commonShare);
        var details = new CurveDetails(
                curve.limitM3PerS(),
                curve.a(),
                curve.b(),
                Double.isFinite(curve.kneePa()) ? curve.kneePa() : null,
                points.stream()
                        .map(point ->
                                new CurveRow(point.pressurePa(), point.m3PerS(), curve.m3PerS(point.pressurePa())))
                        .toList());
        List<String> warnings = points.get(0).pressurePa() < LOW_PRESSURE_PA
                ? List.of()
                : List.of("No run is below " + LOW_PRESSURE_PA
                        + " Pa, so the limit is extrapolated further than its uncertainty allows for.");
        return Finding.of(details).withWarnings(warnings);
    }

    /** Fits the compliance to the latest dead volume that is stored for each oil pressure. */
    public static Finding compliance(Config config) {
        List<Calibration> volumes = config.calibrations().latest(PistonCalibrations.DEAD_VOLUME_AT_OIL_PRESSURE);
        PistonConfig rig = config.piston();
        Estimate found = DeadVolume.complianceM3PerPa(
                volumes.stream()
                        .mapToDouble(volume -> Quantity.parse(String.valueOf(volume.subject()), Dimension.PRESSURE)
                                .value())
                        .toArray(),
                volumes.stream().mapToDouble(Calibration::value).toArray(),
                rig.differential().relativeUncertainty());
        var details = new ComplianceDetails(
                found, DetailsRecords.configLine("bellows_compliance", found.times(ML_PER_KPA_IN_M3_PER_PA), "mL/kPa"));
        return Finding.of(details)
                .using(volumes)
                .calibrating(Calibration.of(PistonCalibrations.COMPLIANCE, null, found, "m3/Pa")
                        .replacing(rig.piston().complianceM3PerPa().value()));
    }

    /** The relative uncertainty from the terms that differ from run to run. */
    private static double perRunShare(Result run) {
        return run.budget().stream()
                .filter(term -> PER_RUN_TERMS.contains(term.source()))
                .mapToDouble(Result.Term::relativeStandardUncertainty)
                .reduce(0, Math::hypot);
    }
}
