package org.flowverifier.controller.piston.internal;

import java.util.Optional;
import org.flowverifier.controller.result.Request;

public record PistonOptions(
        Optional<Double> fillPressurePa,
        Optional<Double> targetFlowMolPerS,
        Optional<Integer> repeats,
        Optional<Double> oilPressurePa) {
    public static PistonOptions of(Request request) {
        return new PistonOptions(
                request.figure("fill-pressure"),
                request.figure("target-flow"),
                request.figure("repeats").map(Double::intValue),
                request.figure("oil-pressure"));
    }
}
