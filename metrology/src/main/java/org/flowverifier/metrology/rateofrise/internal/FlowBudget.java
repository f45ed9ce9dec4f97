package org.flowverifier.metrology.rateofrise.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.flowverifier.metrology.rateofrise.Fittings;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Heating;
import org.flowverifier.metrology.rateofrise.Instruments;
import org.flowverifier.metrology.rateofrise.Trace;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/** The measurement equation of rate of rise, and the uncertainty of each of its inputs. */
final class FlowBudget {
    /**
     * The standard uncertainty of the thermal transpiration correction for a heated gauge, as a fraction of that
     * correction.
     */
    private static final double TRANSPIRATION_SHARE = 0.2;

    private FlowBudget() {}

    /**
     * The slope and the leak are in mol/s, and the heating is evaluated at the middle of the span. The terms in {@code
     * ofRamp} are fractions of the flow.
     */
    static Budget of(
            FlowEstimator estimator,
            Trace points,
            Heating heating,
            SpanErrors span,
            Estimate slope,
            Estimate leak,
            Map<String, Double> ofRamp) {
        Instruments instruments = estimator.instruments();
        Fittings fittings = estimator.fittings();
        double gasK = heating.steadyTemperatureK();
        double filledM3 = estimator.filledM3();
        double risePa = slope.value() * points.durationS() * Constants.GAS_CONSTANT_J_PER_MOL_K * gasK / filledM3;
        // The leak was measured under vacuum, and a leak from the room slows down as the vessel fills.
        double slackening = leak.value() * Math.min(1, points.meanPressurePa() / Constants.ATMOSPHERE_PA);
        double leverage = Math.abs(points.meanPressurePa()) / risePa;
        IntToDoubleFunction correctionPa =
                i -> fittings.truePa(estimator.gas(), points.pressurePa(i), points.wallsK()[i]) - points.pressurePa(i);
        double transpiredPa = fittings.heatedGauge().isEmpty()
                ? 0
                : Math.abs(correctionPa.applyAsDouble(points.size() - 1) - correctionPa.applyAsDouble(0));

        Map<String, Double> factors = new TreeMap<>(ofRamp);
        factors.putAll(Map.of(
                Terms.RESOLUTION,
                span.roundingPa() / risePa,
                Terms.WALL_DRIFT,
                span.wallDriftK() / gasK * leverage,
                "gauge",
                instruments.gaugeRelative(),
                Terms.GAUGE_OFFSET,
                Math.sqrt(2) * instruments.gaugePa() / risePa,
                "transpiration",
                TRANSPIRATION_SHARE * transpiredPa / risePa,
                "clock",
                instruments.clockRelative(),
                "equation of state",
                estimator.gas().densitySlopeUncertainty(heating.state())));
        Map<String, Double> kelvins = new TreeMap<>(heating.uncertaintiesK(instruments));
        kelvins.put("thermometer", instruments.thermometerK());
        kelvins.put("wall gradient", points.meanWallSpreadK() / Math.sqrt(12));
        Map<String, Estimate> inputs = new TreeMap<>(Map.of(
                Terms.VOLUME,
                estimator.vessel().volumeM3(),
                "stray volume",
                fittings.strayM3(),
                Terms.FIT,
                slope.times(1 / filledM3),
                Terms.LEAK,
                new Estimate(
                        leak.value(), Math.hypot(leak.standardUncertainty(), slackening), leak.degreesOfFreedom())));
        factors.forEach((source, share) -> inputs.put(source, Estimate.of(1, share)));
        kelvins.forEach((source, kelvin) -> inputs.put(source, Estimate.of(0, kelvin)));
        List<String> factorNames = factors.keySet().stream().sorted().toList();
        return Budget.propagate(
                        inputs,
                        x -> x.applyAsDouble(Terms.FIT)
                                        * (x.applyAsDouble(Terms.VOLUME) + x.applyAsDouble("stray volume"))
                                        * factorNames.stream().mapToDouble(x).reduce(1, (a, b) -> a * b)
                                        * gasK
                                        / (gasK
                                                + kelvins.keySet().stream()
                                                        .mapToDouble(x)
                                                        .sum())
                                - x.applyAsDouble(Terms.LEAK))
                .withoutExactTerms();
    }
}
