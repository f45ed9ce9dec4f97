package org.flowverifier.controller.methods.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.internal.RigReader;
import org.flowverifier.controller.internal.Extensions;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.internal.RequestRules;
import org.flowverifier.simulator.link.LinkedPlant;

/**
 * A way to measure a flow. An implementation brings everything that is special to it: its config section ({@link
 * RigReader}), its request options ({@link RequestRules}), and what is declared here. It is registered as an {@link
 * org.flowverifier.controller.internal.Extension}.
 */
public interface MeasurementMethod extends RigReader, RequestRules {
    /** The picocli classes of a method's own commands: at the top level, under calibrate, and under design. */
    record Subcommands(List<Class<?>> topLevel, List<Class<?>> calibrate, List<Class<?>> design) {
        public static final Subcommands NONE = new Subcommands(List.of(), List.of(), List.of());
    }

    /**
     * How the method measures each point of an MFC's calibration.
     *
     * @param options added to each point's request
     * @param independentTerms the budget terms that differ from run to run, and so average down over repeats
     */
    record CalibrationPoints(Map<String, String> options, Set<String> independentTerms) {}

    /** Refuses a name that is not registered. */
    static MeasurementMethod named(String name) {
        return Extensions.named(MeasurementMethod.class, "method", name);
    }

    /** The method that the config's rig is for. */
    static MeasurementMethod of(Config config) {
        return named(config.rig().methodName());
    }

    /**
     * The method on its hardware, which prepares each run's sequence and estimator.
     *
     * @param stateDirectory absent for a run that stores nothing
     */
    Station open(Config config, Hardware hardware, Optional<Path> stateDirectory);

    /** Finds the flow in a log, with the same estimator as a live run uses. */
    Analysis analyze(LogSource log, Config config, Request request);

    /** The built-in simulation of the rig, for {@code --simulate}. */
    SimulatedRig simulatedRig(Config config);

    /** The rig around an outside plant, for {@code --plant}. */
    SimulatedRig linkedRig(Config config, LinkedPlant plant);

    /** What {@code flowverifier demo} runs for this method. */
    Demo demo();

    default Subcommands subcommands() {
        return Subcommands.NONE;
    }

    /** Empty if the method cannot calibrate an MFC. */
    default Optional<CalibrationPoints> calibrationPoints() {
        return Optional.empty();
    }

    /** How a measured flow with these details is shown as text. */
    default TextLayout textLayout(Map<String, Object> details) {
        return TextLayout.PLAIN;
    }

    /** The options with which a stored run's recording is analyzed again, found from the details of its result. */
    default Map<String, String> optionsOf(Map<String, Object> details) {
        return Map.of();
    }

    /** The further options for analyzing only a span of that recording, in which its stages and valves are not read. */
    default Map<String, String> optionsOfSpan(Config config, Map<String, Object> details) {
        return Map.of();
    }

    /** What a person connects or sets by hand for this request, so that a simulation can do the same. */
    default Hardware.Setup setup(Request request) {
        return new Hardware.Setup(request.gas(), request.nominalMolPerS(), Optional.empty());
    }

    /** How many times a run records for the request's duration. It sizes the room that the recording needs. */
    default int repeats(Request request) {
        return 1;
    }
}
