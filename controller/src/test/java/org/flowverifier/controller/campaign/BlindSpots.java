package org.flowverifier.controller.campaign;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.GaugeConfig;
import org.flowverifier.controller.result.Result;
import org.flowverifier.drivers.GaugeBank;
import org.flowverifier.drivers.GaugeCalibration;

/**
 * The faults that leave every reading just as a healthy rig with another flow would give it. Their effect is worked out
 * from the fault alone, and never from the result.
 */
final class BlindSpots {
    /**
     * The drift in a stroke of 60 s that a sound rig's readings can hide: 12 ppm that the room may cause, 8 ppm that it does
     * cause with the other sign, and 3 ppm for noise and the wall's temperature.
     */
    private static final double HIDDEN_DRIFT = 23e-6;
    /** Two fills to one target may differ by 1 %, and a conductance may be proportional to the pressure. */
    private static final double HIDDEN_FROM_HISTORY = 0.01;

    private static final double BELLOWS_OVER_REFERENCE = 13.6 / 200;

    private BlindSpots() {}

    /** By how much a perfect box would be wrong, as a share of the true flow. */
    static double share(Trial trial, Result valid) {
        Scenario scenario = trial.scenario();
        double fromS = Trial.fromS(valid);
        double toS = Trial.toS(valid);
        // A gauge that has lost its span scales the flow, as a wrong calibration does.
        double span = scenario.drifted(FaultKind.DRIFTING_GAUGE_SPAN, (fromS + toS) / 2);
        if (scenario.setup().rig() != Rig.PISTON) {
            return span;
        }
        return ofPiston(trial, Trial.detail(valid, "pressure_Pa"), fromS, toS);
    }

    private static double ofPiston(Trial trial, double pressurePa, double fromS, double toS) {
        Scenario scenario = trial.scenario();
        Config config = scenario.config(Optional.empty());
        List<GaugeCalibration> ranges =
                config.gauges().stream().map(GaugeConfig::calibration).toList();
        // A neighbour shows the errors that only the range in use has, and the highest range has none.
        double alone = GaugeBank.rangeFor(scenario.setup().pistonPa(), ranges) == ranges.size() - 1 ? 1 : 0;
        DoubleUnaryOperator gauge = timeS -> scenario.drifted(FaultKind.DRIFTING_GAUGE_SPAN, timeS)
                + scenario.drifted(FaultKind.DRIFTING_GAUGE_ZERO, timeS) / pressurePa
                + scenario.drifted(FaultKind.DRIFTING_CONVERTER, timeS)
                + alone
                        * (scenario.total(FaultKind.SHIFTED_RANGE)
                                + scenario.drifted(FaultKind.DRIFTING_RANGE_SPAN, timeS)
                                + scenario.drifted(FaultKind.DRIFTING_RANGE_ZERO, timeS) / pressurePa);
        double scale = gauge.applyAsDouble((fromS + toS) / 2);
        double emptyingS =
                pressurePa / scenario.setup().ratePaPerS() * scenario.setup().flowMolPerS() / trial.trueMolPerS();
        // A slow drift reads as the room's effect on the reference volume. A leak in that volume can hide more of it.
        double hiddenPerS = HIDDEN_DRIFT / (toS - fromS)
                + scenario.total(FaultKind.REFERENCE_LEAK) / trial.trueMolPerS() / emptyingS * BELLOWS_OVER_REFERENCE;
        double driftPerS = Math.max(-hiddenPerS, Math.min(hiddenPerS, slope(gauge, fromS, toS)));
        if (config.piston().hasOutletValve()) {
            // The blanks take half of a drift that begins between them. A second fault can hide that they differ.
            return scale - (scenario.events().size() > 1 ? driftPerS * emptyingS / 2 : 0);
        }
        // The piston measures all that leaves the bellows, by whatever hole.
        double holeMolPerS = slope(timeS -> scenario.drifted(FaultKind.LEAK, timeS), fromS, toS)
                + scenario.total(FaultKind.OLD_HOLE)
                + scenario.drifted(FaultKind.GROWING_HOLE, (fromS + toS) / 2);
        double share = holeMolPerS / trial.trueMolPerS() - driftPerS * emptyingS;
        double largest = config.piston().leakName().isPresent() ? HIDDEN_FROM_HISTORY : Double.POSITIVE_INFINITY;
        return scale + Math.max(-largest, Math.min(largest, share));
    }

    private static double slope(DoubleUnaryOperator value, double fromS, double toS) {
        var line = new SimpleRegression();
        IntStream.rangeClosed(0, 1000)
                .mapToDouble(i -> fromS + (toS - fromS) * i / 1000)
                .forEach(timeS -> line.addData(timeS, value.applyAsDouble(timeS)));
        return line.getSlope();
    }
}
