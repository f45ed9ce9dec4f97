package org.flowverifier.controller.acoustic;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.flowverifier.controller.acoustic.internal.AcousticOptions;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.logs.Column;
import org.flowverifier.controller.logs.LogReader;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.acoustic.BlowDown;
import org.flowverifier.metrology.acoustic.Mode;
import org.flowverifier.metrology.acoustic.Resonator;
import org.flowverifier.metrology.acoustic.TankLog;
import org.flowverifier.metrology.acoustic.internal.ModeRun;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.units.Dimension;
import org.jspecify.annotations.Nullable;

/** The contents of a tank's log: either the box's own recording, which names its stages, or a file from another logger. */
final class TankLogFile {
    // The places of the columns that come before the frequencies.
    private static final int TIME = 0;
    private static final int PRESSURE = 1;
    private static final int WALL = 2;
    private static final int FIRST_FREQUENCY = 4;

    final LogReader.Summary summary;

    private final LogSource file;
    private final Config config;
    private final Gas gas;
    private final Optional<Integer> askedMode;
    private final FrequencyColumns columns;
    private final Columns pressuresPa = new Columns(2);

    /** By column, for a log without stages. */
    private final Map<Integer, TankLog> unstaged = new TreeMap<>();

    /** By column: the mode that its first reading suggests. */
    private final Map<Integer, Optional<Mode>> recognized = new TreeMap<>();

    private @Nullable TankReadings staged;

    TankLogFile(LogSource file, Config config, Request request, Column.Need wall) {
        this.file = file;
        this.config = config;
        gas = request.gas();
        askedMode = AcousticOptions.of(request).mode();
        columns = new FrequencyColumns(config.acoustic().modes(), file.columns());
        summary = LogReader.readChosen(
                file,
                headings -> Stream.concat(
                                Stream.of(Column.TIME, Column.PRESSURE, Column.WALL.needed(wall), Column.SPREAD),
                                columns.choose(headings.of(Dimension.FREQUENCY)).stream())
                        .toList(),
                this::add);
        summary.requireGas(gas);
    }

    /** Present for a recording that is analyzed by its stages. */
    Optional<TankReadings> recording() {
        return unstaged.isEmpty() ? Optional.of(staged()) : Optional.empty();
    }

    /** The modes that have readings. Without stages, each has its whole log as its flowing part. */
    List<ModeRun> modes() {
        if (unstaged.isEmpty()) {
            return staged().heldModes();
        }
        List<ModeRun> found = unstaged.entrySet().stream()
                .flatMap(column -> modeOf(column.getKey()).stream()
                        .map(mode -> new ModeRun(
                                mode, new BlowDown(new TankLog(), column.getValue(), new TankLog(), false))))
                .toList();
        boolean byValue = !columns.areNamed() && columns.count() > 1;
        if (byValue
                && (found.size() < 2
                        || found.stream().map(ModeRun::mode).distinct().count() < found.size())) {
            throw columns.unrecognized(gas).at(file.file().toString());
        }
        return found;
    }

    /** The mode that was asked for, or else the first one that has the most readings. */
    ModeRun main() {
        List<ModeRun> modes = modes();
        if (askedMode.isEmpty()) {
            return Collections.max(
                    modes, Comparator.comparingInt(one -> one.run().flowing().size()));
        }
        Mode asked = config.acoustic().mode(askedMode);
        return modes.stream()
                .filter(one -> one.mode().equals(asked))
                .findFirst()
                .orElseThrow(
                        () -> new InputException(file.file() + " has no readings of mode " + asked.index() + ". It has "
                                + modes.stream().map(one -> one.mode().index()).toList() + "."));
    }

    /** The main mode's readings of the shut tank. */
    TankLog shut() {
        return unstaged.isEmpty() ? main().run().before() : main().run().flowing();
    }

    /** A log without stages, before its flow has been found. */
    SettledRun whole() {
        return new SettledRun(
                modes(), pressuresPa, Double.NaN, Double.NaN, config.gauge().responseS());
    }

    private void add(LogReader.Row row) {
        double timeS = row.value(TIME);
        if (row.stage().isPresent()) {
            staged().add(
                            timeS,
                            row.value(PRESSURE),
                            i -> row.value(FIRST_FREQUENCY + i),
                            row.value(WALL),
                            row.stage().get());
        } else if (timeS >= file.firstS() && timeS <= file.lastS()) {
            pressuresPa.add(timeS, row.value(PRESSURE));
            for (int i = 0; i < columns.count(); i++) {
                double hertz = row.value(FIRST_FREQUENCY + i);
                if (hertz > 0) {
                    unstaged.computeIfAbsent(i, column -> begin(column, row))
                            .add(timeS, row.value(PRESSURE), hertz, row.value(WALL));
                }
            }
        }
    }

    private TankLog begin(int column, LogReader.Row row) {
        if (!columns.areNamed() && columns.count() > 1) {
            var any = new Resonator(
                    gas, config.acoustic().tank(), config.acoustic().modes().get(0));
            recognized.put(
                    column,
                    columns.recognize(any, row.value(PRESSURE), row.value(FIRST_FREQUENCY + column), row.value(WALL)));
        }
        return new TankLog();
    }

    private TankReadings staged() {
        if (staged == null) {
            staged = new TankReadings(
                    columns.areNamed() ? config.acoustic().modes() : List.of(onlyMode()),
                    config.gauge().responseS());
        }
        return staged;
    }

    private Optional<Mode> modeOf(int column) {
        return columns.areNamed()
                ? Optional.of(config.acoustic().modes().get(column))
                : columns.count() == 1 ? Optional.of(onlyMode()) : recognized.getOrDefault(column, Optional.empty());
    }

    /** The mode of a log with one column of frequency. */
    private Mode onlyMode() {
        List<Mode> modes = config.acoustic().modes();
        if (askedMode.isEmpty() && modes.size() > 1) {
            throw new InputException("A log does not say which mode it followed. Add --mode with one of "
                    + modes.stream().map(Mode::index).toList() + ".");
        }
        return config.acoustic().mode(askedMode);
    }
}
