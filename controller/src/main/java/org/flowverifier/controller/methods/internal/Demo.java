package org.flowverifier.controller.methods.internal;

import java.util.function.ToDoubleFunction;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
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
        return result.flow() == null
                ? ""
                : Words.format(
                        "\nThe true flow in the simulation, which the controller cannot see, is %s %s.\nThe result is %+.4f %% from it.\n",
                        Words.digits(trueFlow, 6), unit, 100 * (measured.applyAsDouble(result.flow()) / trueFlow - 1));
    }

    public static Request.Text measurement(String methodName, String gas, String nominal, String tolerance) {
        return Request.Text.of(methodName, Request.MEASURE, "gas", gas, "nominal", nominal, "tolerance", tolerance);
    }
}
