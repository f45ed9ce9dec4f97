package org.flowverifier.controller.piston.internal;

import static org.flowverifier.controller.result.internal.RequestOption.Command.MEASURE;

import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.internal.OptionValues;
import org.flowverifier.controller.result.internal.RequestOption;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/**
 * The options that only the piston has.
 *
 * @param fillPressurePa the pressure to fill the rig to first
 * @param targetFlowMolPerS the flow for which the box is to find the fill pressure
 * @param repeats the number of strokes
 * @param oilPressurePa the pressure in the oil, for a calibration of the dead volume
 */
public record PistonOptions(
        Optional<Double> fillPressurePa,
        Optional<Double> targetFlowMolPerS,
        Optional<Integer> repeats,
        Optional<Double> oilPressurePa) {
    public static final RequestOption<Quantity> FILL_PRESSURE = RequestOption.quantity(
                    "fill-pressure", Dimension.PRESSURE, "1 Pa", "10 MPa")
            .offered("P", "Piston: evacuate, and fill to this pressure first.", MEASURE);
    public static final RequestOption<Quantity> TARGET_FLOW = RequestOption.flow(
                    "target-flow", "1e-15 mol/s", "1e-4 mol/s")
            .offered("FLOW", "Piston: evacuate, and fill to the pressure that gives this flow.", MEASURE);
    public static final RequestOption<Integer> REPEATS =
            RequestOption.count("repeats", 1, 100).offered("N", "Piston: the number of strokes. Default: 1.", MEASURE);
    public static final RequestOption<Quantity> OIL_PRESSURE =
            RequestOption.quantity("oil-pressure", Dimension.PRESSURE, "1 Pa", "10 MPa");

    public static final List<RequestOption<?>> ALL = List.of(FILL_PRESSURE, TARGET_FLOW, REPEATS, OIL_PRESSURE);

    public static PistonOptions of(Request request) {
        OptionValues given = request.options();
        return new PistonOptions(
                given.value(FILL_PRESSURE), given.value(TARGET_FLOW), given.get(REPEATS), given.value(OIL_PRESSURE));
    }
}
