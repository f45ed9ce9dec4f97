package org.flowverifier.controller.logs;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * A log file, and the user's options for reading it.
 *
 * @param columns the {@code --column} options, each as NAME=COLUMN:UNIT
 * @param wallK a constant wall temperature, used in place of a column
 * @param fromS the start of the span to fit, which ends at {@code toS}
 */
public record LogSource(
        Path file, List<String> columns, Optional<Estimate> wallK, Optional<Double> fromS, Optional<Double> toS) {
    public static LogSource of(Path file) {
        return new LogSource(file, List.of(), Optional.empty(), Optional.empty(), Optional.empty());
    }

    public boolean hasSpan() {
        return fromS.isPresent() || toS.isPresent();
    }

    public double firstS() {
        return fromS.orElse(Double.NEGATIVE_INFINITY);
    }

    public double lastS() {
        return toS.orElse(Double.POSITIVE_INFINITY);
    }
}
