package org.flowverifier.controller.cli.internal.text;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flowverifier.controller.loop.Live;
import org.flowverifier.controller.result.internal.DetailLabel;
import org.flowverifier.metrology.Words;

/** Live readings for a person to read. */
public final class ReadingsText {
    /** A tank's modes are only counted, because their frequencies would not fit on a line. */
    private static final Predicate<String> MODE_FREQUENCY =
            Pattern.compile("mode\\d+_frequency_Hz").asMatchPredicate();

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
        Map<String, Double> readings = Objects.requireNonNullElse(live.readings(), Map.of());
        long modes = readings.keySet().stream().filter(MODE_FREQUENCY).count();
        Stream<String> labelled = readings.entrySet().stream()
                .filter(reading -> !MODE_FREQUENCY.test(reading.getKey()))
                .map(reading -> {
                    DetailLabel label = DetailLabel.of(reading.getKey());
                    return (label.label().toLowerCase(Locale.ROOT) + " " + FigureText.of(reading.getValue(), label)
                                    + " " + label.unit())
                            .strip();
                });
        return Stream.concat(labelled, modes == 0 ? Stream.empty() : Stream.of("modes held " + modes))
                .toList();
    }

    /** Empty until the run has an estimate of its flow. */
    public static Optional<String> flowEstimate(Live live) {
        return Optional.ofNullable(live.flowEstimateMolPerS()).map(molPerS -> "about " + FigureText.roughFlow(molPerS));
    }
}
