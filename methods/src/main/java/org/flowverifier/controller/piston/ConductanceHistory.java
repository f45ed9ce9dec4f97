package org.flowverifier.controller.piston;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.calibration.Calibrations;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.piston.internal.PistonCalibrations;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.piston.internal.Discrepancy;
import org.flowverifier.metrology.piston.internal.PistonTerms;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * Compares a run's conductance with the stored one for the same gas and leak at a similar pressure. Without a blank, only this
 * shows a hole that was there before the run. The first sound run at a pressure stores its conductance as a calibration, and
 * later runs leave that in place, so a hole that grows slowly is found too.
 */
final class ConductanceHistory {
    /** Pressures whose natural logarithms differ by less than this are compared. */
    private static final double COMPARABLE = 0.1;
    /** Stored values up to ten times higher or lower in pressure show how the conductance depends on it. */
    private static final double NEIGHBOURING = Math.log(10);
    /** A conductance goes as the pressure to a power: 0 in molecular flow, 1 in viscous flow, and below 0 towards Knudsen's minimum. */
    private static final Interval PRESSURE_EXPONENT = new Interval(-0.2, 1);
    /** The exponent between two stored values may differ by this much from that at one of them. */
    private static final double EXPONENT_MARGIN = 0.05;
    /** The temperature's exponent is 1/2 in molecular flow, and that of the inverse viscosity in viscous flow. */
    private static final Interval TEMPERATURE_EXPONENT = new Interval(-1, 0.5);

    private static final double NOISE_SIGMAS = 4;

    private final Gas gas;
    private final Optional<String> leakName;
    private final Calibrations.Use use;
    private final List<Stored> stored;

    private record Interval(double low, double high) {
        Interval times(double factor) {
            return new Interval(Math.min(low * factor, high * factor), Math.max(low * factor, high * factor));
        }
    }

    private record Stored(Calibration calibration, double pressurePa, double temperatureK) {}

    /** The part of a measurement's details that is compared. */
    private record Measured(
            @JsonProperty("pressure_Pa") double pressurePa,
            @JsonProperty("wall_temperature_K") double temperatureK,
            @JsonProperty("conductance_m3_s") double m3PerS,
            @JsonProperty("u_conductance_m3_s") double uncertaintyM3PerS) {}

    ConductanceHistory(Config config, Gas gas, Calibrations.Use use) {
        this.gas = gas;
        this.use = use;
        leakName = config.piston().leakName();
        Pattern subject = Pattern.compile(Pattern.quote(gas.formula()) + " at (\\d+\\.\\d+) Pa and (\\d+\\.\\d+) K"
                + Pattern.quote(leakSuffix()));
        stored = config.calibrations().all().stream()
                .filter(any -> any.name().equals(PistonCalibrations.CONDUCTANCE))
                .flatMap(any -> Stream.of(subject.matcher(String.valueOf(any.subject())))
                        .filter(Matcher::matches)
                        .map(parts -> new Stored(
                                any, Double.parseDouble(parts.group(1)), Double.parseDouble(parts.group(2)))))
                .toList();
    }

    /**
     * A leak that the config names is the same as before, so a change is an error and widens the budget. Any other leak may have
     * been replaced, so a change gets a warning, and becomes the new stored value.
     *
     * @param stores whether the result will be stored
     */
    Finding compare(Finding finding, boolean stores) {
        if (!finding.problems().isEmpty()) {
            return finding;
        }
        Budget flow = finding.flowMolPerS().orElseThrow();
        Measured now = DetailsRecords.fromMap(finding.details(), Measured.class);
        boolean mayStore = stores
                && flow.only(PistonTerms.GAUGE_DRIFT, PistonTerms.FLOW_CHANGE)
                        .terms()
                        .isEmpty();
        Stored earlier = stored.stream()
                .filter(any -> Math.abs(Math.log(now.pressurePa / any.pressurePa)) <= COMPARABLE)
                .reduce((older, newer) -> newer)
                .orElse(null);
        if (earlier == null) {
            return mayStore ? finding.calibrating(calibration(now)) : finding;
        }
        Estimate earlierM3PerS = use.take(earlier.calibration);
        double logChange = Math.log(now.m3PerS / earlierM3PerS.value());
        Interval byPressure = pressureExponent(earlier, now).times(Math.log(now.pressurePa / earlier.pressurePa));
        Interval byTemperature = TEMPERATURE_EXPONENT.times(Math.log(now.temperatureK / earlier.temperatureK));
        double scatter = allowedScatter(flow, earlierM3PerS);
        var allowed = new Interval(
                byPressure.low + byTemperature.low - scatter, byPressure.high + byTemperature.high + scatter);
        Finding compared = finding.withDetails(DetailsRecords.toMap(new PistonDetails.History(Math.expm1(logChange))));
        if (logChange >= allowed.low && logChange <= allowed.high) {
            return compared;
        }
        String seen = Words.format(
                "The conductance is %+.2f %% from its stored value, where %+.2f %% to %+.2f %% is allowed. "
                        + "The bellows may have a second hole, the leak may have changed, or a gauge may drift. ",
                100 * Math.expm1(logChange), 100 * Math.expm1(allowed.low), 100 * Math.expm1(allowed.high));
        if (leakName.isEmpty()) {
            Finding warned = compared.withWarnings(List.of(seen + "Unless you have replaced the leak, inspect the rig."
                    + (mayStore ? " Later runs are compared with this one." : "")));
            return mayStore ? warned.calibrating(calibration(now)) : warned;
        }
        double furthest =
                Math.max(Math.abs(Math.expm1(allowed.low - logChange)), Math.abs(Math.expm1(allowed.high - logChange)));
        var change = new Discrepancy(
                PistonTerms.CONDUCTANCE_CHANGE,
                furthest * flow.value(),
                seen + "Inspect the rig. If you have replaced the leak, change piston.leak_name.");
        Budget widened = flow.plus(change.term(), change.standardUncertaintyMolPerS());
        return widened.isUseful()
                ? compared.withFlow(widened).withWarnings(List.of(change.message()))
                : compared.withFlow(widened).withProblems(List.of(change.message(), widened.tooWide()));
    }

    /**
     * The random terms of both runs, and the expanded uncertainty of the rest. That rest is common to both and cancels, but a
     * change within it does no harm, and it stands in for the repeatability that no single run shows.
     */
    private static double allowedScatter(Budget flow, Estimate earlierM3PerS) {
        double common = flow.without(PistonTerms.ofTheRun())
                        .without(PistonTerms.cancellingInAConductance())
                        .standardUncertainty()
                / flow.value();
        double randomNow = flow.only(PistonTerms.ofTheRun()).relativeExpandedUncertainty() / 2;
        double randomEarlier =
                Math.sqrt(Math.max(0, Math.pow(earlierM3PerS.relativeUncertainty(), 2) - common * common));
        return Math.hypot(2 * common, NOISE_SIGMAS * Math.hypot(randomNow, randomEarlier));
    }

    /** With stored values on both sides, the exponent lies between those towards each of them. */
    private Interval pressureExponent(Stored earlier, Measured now) {
        Optional<Stored> lower = neighbour(earlier, now, -1);
        Optional<Stored> higher = neighbour(earlier, now, 1);
        if (lower.isEmpty() || higher.isEmpty()) {
            return PRESSURE_EXPONENT;
        }
        double down = exponent(earlier, lower.get());
        double up = exponent(earlier, higher.get());
        var seen = new Interval(Math.min(down, up) - EXPONENT_MARGIN, Math.max(down, up) + EXPONENT_MARGIN);
        // Values that no leak can give are from different leaks.
        return seen.low >= PRESSURE_EXPONENT.low - EXPONENT_MARGIN
                        && seen.high <= PRESSURE_EXPONENT.high + EXPONENT_MARGIN
                ? seen
                : PRESSURE_EXPONENT;
    }

    private Optional<Stored> neighbour(Stored earlier, Measured now, int direction) {
        ToDoubleFunction<Stored> distance = any -> direction * Math.log(any.pressurePa / earlier.pressurePa);
        return stored.stream()
                .filter(any -> Math.abs(Math.log(any.pressurePa / now.pressurePa)) > COMPARABLE)
                .filter(any -> distance.applyAsDouble(any) > COMPARABLE && distance.applyAsDouble(any) <= NEIGHBOURING)
                .min(Comparator.comparingDouble(distance));
    }

    private double exponent(Stored from, Stored to) {
        return Math.log(use.take(to.calibration).value() / from.calibration.value())
                / Math.log(to.pressurePa / from.pressurePa);
    }

    private Calibration calibration(Measured now) {
        return Calibration.of(
                PistonCalibrations.CONDUCTANCE,
                Words.format(
                        "%s at %.3f Pa and %.2f K%s", gas.formula(), now.pressurePa, now.temperatureK, leakSuffix()),
                Estimate.of(now.m3PerS, now.uncertaintyM3PerS),
                "m3/s");
    }

    private String leakSuffix() {
        return leakName.map(name -> ", leak " + name).orElse("");
    }
}
