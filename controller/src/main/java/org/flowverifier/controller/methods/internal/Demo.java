package org.flowverifier.controller.methods.internal;

import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.Rounded;
import org.flowverifier.metrology.Words;

/**
 * A demonstration on a simulated rig.
 *
 * @param story a sentence that tells the user what is about to happen
 * @param config further keys of {@code [simulator]}, followed by the rig's section
 * @param trueFlow the simulated flow, in the unit
 * @param measured the measured flow, in the same unit
 */
public record Demo(
        String story,
        String config,
        Request.Text request,
        double trueFlow,
        String unit,
        ToDoubleFunction<Result.Flow> measured) {
    public String fullConfig() {
        return """
                [service]
                id = "demo"
                state_directory = "."
                [mqtt]
                embedded_port = 0
                [simulator]
                """ + "flow = \"" + trueFlow + " " + unit + "\"\n" + config;
    }

    public String comparison(Result result) {
        Result.Flow flow = result.flow();
        if (flow == null) {
            return "";
        }
        Rounded error = Rounded.plain(
                100 * (measured.applyAsDouble(flow) / trueFlow - 1),
                100 * Objects.requireNonNullElse(result.relativeExpandedUncertainty(), 0.0));
        return Words.format(
                "The simulation's true flow, which the box cannot see, is %s %s.\nThe result is %s %% from it.\n",
                Words.digits(trueFlow, 6), unit, error.signed().value());
    }

    public static Request.Text measurement(String methodName, String gas, String nominal, String tolerance) {
        return Request.Text.of(methodName, Request.MEASURE, "gas", gas, "nominal", nominal, "tolerance", tolerance);
    }
}
