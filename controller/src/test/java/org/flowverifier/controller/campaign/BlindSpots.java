package org.flowverifier.controller.campaign;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.controller.result.Result;

/**
 * The faults that leave every reading just as a healthy rig with another flow would give it. Their effect is worked out
 * from the fault alone, and never from the result.
 */
final class BlindSpots {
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
        double pressurePa = Trial.detail(valid, "pressure_Pa");
        DoubleUnaryOperator gauge = timeS -> scenario.drifted(FaultKind.DRIFTING_GAUGE_SPAN, timeS)
                + scenario.drifted(FaultKind.DRIFTING_GAUGE_ZERO, timeS) / pressurePa;
        double emptyingS =
                pressurePa / scenario.setup().ratePaPerS() * scenario.setup().flowMolPerS() / trial.trueMolPerS();
        // A piston's gauge that drifts reads as a reference volume that warms or leaks.
        double drift = gauge.applyAsDouble((fromS + toS) / 2) - slope(gauge, fromS, toS) * emptyingS;
        // The piston measures all that leaves the bellows, by whatever hole.
        return drift + slope(timeS -> scenario.drifted(FaultKind.LEAK, timeS), fromS, toS) / trial.trueMolPerS();
    }

    private static double slope(DoubleUnaryOperator value, double fromS, double toS) {
        var line = new SimpleRegression();
        IntStream.rangeClosed(0, 1000)
                .mapToDouble(i -> fromS + (toS - fromS) * i / 1000)
                .forEach(timeS -> line.addData(timeS, value.applyAsDouble(timeS)));
        return line.getSlope();
    }
}
