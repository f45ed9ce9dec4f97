package org.flowverifier.controller.cli.internal.measure;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.procedure.Analysis;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A rate-of-rise rig that is known by little more than its volume. Each assumption has a warning and an uncertainty. */
final class AssumedRig {
    private static final int THERMOMETER_K = 1;

    static final String THERMOMETER = "Assumed: the log's temperature is the wall's, with a standard uncertainty of "
            + THERMOMETER_K + " K. A config can state a better one.";

    /** Room temperature, which is anywhere from 17 to 27 °C. */
    private static final Estimate ROOM_K = Estimate.of(295.15, 3);
    /** A nominal volume leaves out ports, hoses and what stands inside. */
    private static final double VOLUME_SHARE = 0.03;
    /** The assumed uncertainty lies between that of a diaphragm gauge and that of a Pirani gauge. */
    private static final double GAUGE_SHARE = 0.05;
    /** Logs that stay below this usually come from ionisation gauges. */
    private static final double HIGH_VACUUM_PA = 1;
    /** Their makers state 30 %, which is taken as a rectangular distribution. */
    private static final double IONISATION_SHARE = 0.3 / Math.sqrt(3);

    @Option(names = "--volume", paramLabel = "V", description = "The vessel's volume, such as 34L or '34.0(5)L'.")
    private @Nullable String volume;

    @Option(
            names = "--length",
            paramLabel = "L",
            description = "With --volume: the vessel is a slender tube of this length, and not a chamber.")
    private @Nullable String length;

    @Option(
            names = "--gauge-uncertainty",
            paramLabel = "SHARE",
            description = "With --volume: the gauge's standard uncertainty, of its reading. Default: 5%%.")
    private @Nullable String gauge;

    static LogSource atRoomTemperature(LogSource log, List<String> assumptions) {
        assumptions.add("Assumed: the log has no temperature, so the wall is at a steady 22 °C, with a standard "
                + "uncertainty of 3 K. Give the real one with --temperature.");
        return new LogSource(log.file(), log.columns(), Optional.of(ROOM_K), log.fromS(), log.toS());
    }

    boolean isUsed() {
        return volume != null || length != null || gauge != null;
    }

    /** Builds a config from the options, and adds each assumption to the list. */
    Config config(List<String> assumptions) {
        Quantity given = Request.quantity(
                        "--volume",
                        volume,
                        text -> Quantity.parse(text, Dimension.VOLUME).within("1 mL", "1000 L"))
                .orElseThrow(() -> new InputException("--length and --gauge-uncertainty need --volume, such as 34L."));
        Optional<Quantity> tube = Request.quantity(
                "--length",
                length,
                text -> Quantity.parse(text, Dimension.LENGTH).within("0.05 m", "1000 m"));
        Optional<Double> gaugeShare = Request.option(
                "--gauge-uncertainty",
                gauge,
                text -> Quantity.parse(text, Dimension.RATIO).within("0.001 %", "10 %"));
        assumptions.add("Assumed: "
                + (tube.isPresent()
                        ? "the vessel is a slender tube of even bore."
                        : "the vessel is a compact chamber with no temperature curve. For a tube, give --length.")
                + " No config and no stored calibration was used.");
        boolean stated = given.standardUncertainty() > 0;
        if (!stated) {
            assumptions.add("Assumed: the volume has a standard uncertainty of " + Words.digits(100 * VOLUME_SHARE, 2)
                    + " %. State it in brackets, as in --volume '34.0(5)L'.");
        }
        if (gaugeShare.isEmpty()) {
            assumptions.add("Assumed: the gauge reads true in this gas, with a standard uncertainty of "
                    + Words.digits(100 * GAUGE_SHARE, 2) + " %. State it with --gauge-uncertainty.");
        }
        // The highest pressure that a config allows, since nothing is known of the gauge's range.
        return Config.parse(
                Words.format(
                        """
                        [rate_of_rise]
                        volume = "%.12f(%.12f) L"
                        max_pressure = "10 MPa"
                        %s
                        [pressure_gauge]
                        uncertainty = "%s %%"
                        [thermometer]
                        uncertainty = "%d K"
                        """,
                        1e3 * given.value(),
                        1e3 * (stated ? given.standardUncertainty() : VOLUME_SHARE * given.value()),
                        tube.map(found -> Words.format(
                                        "length = \"%.9f(%.9f) m\"", found.value(), found.standardUncertainty()))
                                .orElse("vessel = \"chamber\""),
                        Words.digits(100 * gaugeShare.orElse(GAUGE_SHARE), 9),
                        THERMOMETER_K),
                Path.of("").toAbsolutePath());
    }

    /** A log that stays in high vacuum gets the wider uncertainty of the gauges that are used there. */
    Analysis allowingForGauge(Analysis analysis) {
        Columns pressures = analysis.log().overview().get(Column.PRESSURE.example());
        boolean highVacuum = pressures != null
                && pressures.size() > 0
                && Arrays.stream(pressures.column(1)).allMatch(pascals -> pascals < HIGH_VACUUM_PA);
        if (!isUsed() || gauge != null || !highVacuum) {
            return analysis;
        }
        return new Analysis(
                analysis.findings().stream()
                        .map(
                                finding -> finding.flowMolPerS()
                                        .map(flow -> finding.withFlow(
                                                flow.plus("ionisation gauge", IONISATION_SHARE * flow.value())))
                                        .orElse(finding)
                                        .withWarnings(
                                                List.of(
                                                        "Assumed: the log stays below 1 Pa, so its gauge is an uncalibrated cold-cathode or ionisation gauge, which can be off by 30 %.")))
                        .toList(),
                analysis.log());
    }
}
