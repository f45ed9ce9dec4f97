package org.flowverifier.controller.cli.internal.text;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flowverifier.controller.loop.Live;
import org.flowverifier.controller.result.internal.DetailLabel;
import org.flowverifier.metrology.Words;

/** Live readings for a person to read. */
public final class ReadingsText {
    private ReadingsText() {}

    public static String pressure(Live live) {
        return live.pressurePa() == null ? "no pressure" : Words.format("%.1f Pa", live.pressurePa());
    }

    public static String temperature(Live live) {
        return live.wallK() == null ? "no temperature" : Words.format("%.3f K", live.wallK());
    }

    public static String all(Live live) {
        return Stream.concat(Stream.of(pressure(live), temperature(live)), further(live).stream())
                .collect(Collectors.joining(", "));
    }

    /** The readings that only this kind of rig has, each with its label and unit. */
    public static List<String> further(Live live) {
        return Objects.requireNonNullElse(live.readings(), Map.<String, Double>of()).entrySet().stream()
                .map(reading -> {
                    DetailLabel label = DetailLabel.of(reading.getKey());
                    return (label.label().toLowerCase(Locale.ROOT) + " " + FigureText.of(reading.getValue(), label)
                                    + " " + label.unit())
                            .strip();
                })
                .toList();
    }

    /** Empty until the run has an estimate of its flow. */
    public static Optional<String> flowEstimate(Live live) {
        return Optional.ofNullable(live.flowEstimateMolPerS()).map(molPerS -> "about " + FigureText.roughFlow(molPerS));
    }
}
