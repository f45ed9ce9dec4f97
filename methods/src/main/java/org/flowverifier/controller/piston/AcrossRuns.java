package org.flowverifier.controller.piston;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.PistonConfig;
import org.flowverifier.controller.result.Details;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.piston.ConductanceCurve;
import org.flowverifier.metrology.piston.DeadVolume;
import org.flowverifier.metrology.piston.internal.PistonTerms;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** What only several runs together can show. */
public final class AcrossRuns {
    /** The terms of a budget that differ from run to run. */
    private static final Set<String> OWN_TERMS = Set.of(PistonTerms.ofTheRun());

    private AcrossRuns() {}

    /** From valid measurements of one gas. */
    public static Finding conductance(List<Result> runs) {
        List<ConductanceCurve.Point> points = runs.stream()
                .map(run -> {
                    double m3PerS = detail(run, StrokeFindings.CONDUCTANCE);
                    return new ConductanceCurve.Point(
                            detail(run, StrokeFindings.PRESSURE), Estimate.of(m3PerS, m3PerS * ownShare(run)));
                })
                .sorted(Comparator.comparingDouble(ConductanceCurve.Point::pressurePa))
                .toList();
        double commonShare = runs.stream()
                .mapToDouble(run -> Math.sqrt(Math.max(
                        0,
                        Math.pow(
                                        detail(run, "u_" + StrokeFindings.CONDUCTANCE)
                                                / detail(run, StrokeFindings.CONDUCTANCE),
                                        2)
                                - Math.pow(ownShare(run), 2))))
                .max()
                .orElse(0);
        ConductanceCurve curve = ConductanceCurve.of(points, commonShare);
        var details = new Details()
                .put("low_pressure_limit_m3_s", curve.limitM3PerS())
                .put("a_m3_s_Pa", curve.a())
                .put("b_m3_s_Pa2", curve.b());
        if (Double.isFinite(curve.kneePa())) {
            details.put("knee_Pa", curve.kneePa());
        }
        details.put(
                "runs",
                points.stream()
                        .map(point -> new Details()
                                .put(StrokeFindings.PRESSURE, point.pressurePa())
                                .put(StrokeFindings.CONDUCTANCE, point.m3PerS())
                                .put("curve_m3_s", curve.m3PerS(point.pressurePa()))
                                .map())
                        .toList());
        return Finding.of(details)
                .withWarnings(
                        points.get(0).pressurePa() < 200
                                ? List.of()
                                : List.of(
                                        "No run is below 200 Pa, so the limit is extrapolated further than its uncertainty allows for."));
    }

    /** From the latest dead volume at each oil pressure. */
    public static Finding compliance(Config config) {
        List<Calibration> volumes = config.calibrations().latest(PistonFindings.DEAD_VOLUME_AT);
        PistonConfig rig = config.piston();
        Estimate found = DeadVolume.complianceM3PerPa(
                volumes.stream()
                        .mapToDouble(volume -> Quantity.parse(String.valueOf(volume.subject()), Dimension.PRESSURE)
                                .value())
                        .toArray(),
                volumes.stream().mapToDouble(Calibration::value).toArray(),
                rig.differential().relativeUncertainty());
        return Finding.of(new Details()
                        .put("bellows_compliance_m3_Pa", found)
                        .config("bellows_compliance", found.times(1e9), "mL/kPa"))
                .using(volumes)
                .calibrating(Calibration.of(PistonFindings.COMPLIANCE, null, found, "m3/Pa")
                        .replacing(rig.piston().complianceM3PerPa().value()));
    }

    private static double ownShare(Result run) {
        return run.budget().stream()
                .filter(term -> OWN_TERMS.contains(term.source()))
                .mapToDouble(Result.Term::relativeStandardUncertainty)
                .reduce(0, Math::hypot);
    }

    private static double detail(Result run, String name) {
        return ((Number) Objects.requireNonNull(run.details().get(name), name)).doubleValue();
    }
}
