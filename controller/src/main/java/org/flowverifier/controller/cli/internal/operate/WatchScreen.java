package org.flowverifier.controller.cli.internal.operate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.flowverifier.controller.cli.internal.text.Printable;
import org.flowverifier.controller.cli.internal.text.ReadingsText;
import org.flowverifier.controller.cli.internal.text.StatusText;
import org.flowverifier.controller.cli.internal.text.Table;
import org.flowverifier.controller.loop.Live;
import org.flowverifier.controller.service.Status;
import org.flowverifier.controller.service.internal.UnavailableStatus;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;

/** The lines of the live screen. */
final class WatchScreen {
    private static final int MOST_NOTE_LINES = 3;
    private static final int MOST_TRENDS = 3;
    private static final String SENSORS = "Sensors  ";

    private final Map<String, Trend> trends = new LinkedHashMap<>();
    private String title = "";
    private List<String> notes = List.of();
    private List<String> facts = List.of();

    void show(Status status, String lastResult) {
        Live live = Objects.requireNonNull(status.live());
        Status.Loop loop = Objects.requireNonNull(status.loop());
        title = StatusText.title(status);
        // That a run is under way is no news on this screen.
        notes = status.fault() != null
                ? List.of(
                        "FAULT " + status.fault().code() + ": " + status.fault().message())
                : Stream.concat(
                                Objects.requireNonNull(status.notReady()).stream()
                                        .filter(reason -> !status.state().equals("measuring")),
                                StatusText.warnings(status).stream())
                        .toList();
        facts = List.of(
                "Stage    " + live.stage()
                        + (live.runTimeS() == null ? "" : Words.format(", %.0f s into the run", live.runTimeS()))
                        + "    Open valves: " + StatusText.valves(live),
                SENSORS + ReadingsText.all(live),
                "Flow     "
                        + ReadingsText.flowEstimate(live)
                                .map(flow -> flow + " so far, before corrections")
                                .orElse(live.runTimeS() == null ? "not being measured" : "no estimate yet"),
                "Last     " + lastResult,
                "Broker   " + StatusText.broker(Objects.requireNonNull(status.broker())),
                Words.format(
                        "Loop     %d missed, late by %.0f us (p99)    Disk: %.0f MB free",
                        loop.missedCycles(),
                        loop.latenessP99Us(),
                        Objects.requireNonNull(status.disk()).freeMb()));
        Map<String, @Nullable Double> values = new LinkedHashMap<>();
        values.put(Trend.PRESSURE, live.pressurePa());
        values.put("wall_temperature_K", live.wallK());
        values.putAll(Objects.requireNonNullElse(live.readings(), Map.of()));
        values.keySet().stream()
                .limit(MOST_TRENDS)
                .filter(name -> trends.size() < MOST_TRENDS)
                .forEach(name -> trends.putIfAbsent(name, new Trend(name)));
        trends.forEach((name, trend) -> trend.add(values.get(name)));
    }

    /** Old readings must not be mistaken for live ones. */
    void show(UnavailableStatus status) {
        title = status.id() + ": " + status.state();
        notes = List.of(status.error());
        facts = List.of();
        trends.values().forEach(trend -> trend.add(null));
    }

    /** Cuts the lines to the screen, and leaves the last column free so that no terminal wraps them. */
    List<String> lines(int columns, int rows, double intervalS) {
        int width = Math.max(1, columns - 1);
        List<String> lines = new ArrayList<>(List.of(title + "    q quits"));
        notes.stream()
                .flatMap(note -> Table.hang("", Printable.line(note), width).lines())
                .limit(MOST_NOTE_LINES)
                .forEach(lines::add);
        // A tank's readings need a second line at 80 columns.
        facts.forEach(fact -> lines.addAll(
                fact.startsWith(SENSORS)
                        ? Table.hang(SENSORS, fact.substring(SENSORS.length()), width)
                                .lines()
                                .toList()
                        : List.of(fact)));
        int height = (rows - lines.size()) / Math.max(1, trends.size()) - 1;
        if (height >= 2) {
            trends.forEach((name, trend) -> {
                lines.add(Words.format("%s, over %.0f s", trend.heading(), (width - Trend.LABEL_COLUMNS) * intervalS));
                lines.addAll(trend.draw(width, height));
            });
        }
        return lines.stream()
                .limit(rows)
                .map(Printable::line)
                .map(line -> line.substring(0, Math.min(width, line.length())))
                .toList();
    }
}
