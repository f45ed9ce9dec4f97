package org.flowverifier.controller.rateofrise.internal;

import java.util.Optional;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.units.Quantity;

public record RateOfRiseOptions(
        Optional<Boolean> partitionOpen,
        boolean relax,
        Optional<Quantity> knownFlowMolPerS,
        Optional<Double> targetUncertainty) {
    public static RateOfRiseOptions of(Request request) {
        return new RateOfRiseOptions(
                request.partitionOpen(),
                request.figure("relax").isPresent(),
                request.quantity("flow"),
                request.figure("target-uncertainty"));
    }
}
