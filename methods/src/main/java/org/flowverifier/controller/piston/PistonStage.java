package org.flowverifier.controller.piston;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.flowverifier.metrology.Words;

/** The stages that a run reports. Their labels are in recordings and on MQTT, so they are fixed. */
enum PistonStage {
    HOME,
    PARK,
    EVACUATE,
    FILL,
    REST,
    /** Both sides of the differential gauge are joined, so it reads its zero. */
    ZERO,
    SETTLE,
    /** Measures the flow roughly, to find the pressure that gives a target flow. */
    PROBE,
    RECORD,
    /** Changes the piston's speed briefly, to check which volume the stroke acted on. */
    VOLUME_CHECK,
    /** The piston absorbs the kick of the valves that shut for a blank. */
    BLANK_SETTLE,
    /** The outlet is shut and the piston stands still, so any loss of gas is not flow through the leak. */
    BLANK,
    /** Moves the piston in and out, to find the dead volume. */
    TRIANGLE,
    ZERO_BEFORE,
    /** Outgassing raises the pressure in the evacuated bellows. */
    RISE,
    ZERO_AFTER,
    RELEASE;

    private static final Map<String, PistonStage> BY_LABEL =
            Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(stage -> stage.label, stage -> stage));

    final String label = Words.label(this);

    static PistonStage ofLabel(String label) {
        return Objects.requireNonNull(BY_LABEL.get(label), label);
    }
}
