package org.flowverifier.metrology.acoustic;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flowverifier.metrology.acoustic.internal.ModeRun;

/** The modes that were held for most of the readings that matter, with their logs cut to the rows that they share. */
final class AlignedModes {
    /** Modes are left out until the shared rows cover this much of each part of the run. */
    private static final double LEAST_COVERAGE = 0.8;

    /** The mode with the best-known wavenumber comes first. */
    final List<Resonator> resonators;

    private final List<List<TankLog>> logsByPart;

    private AlignedModes(List<Resonator> resonators, List<List<TankLog>> logsByPart) {
        this.resonators = resonators;
        this.logsByPart = logsByPart;
    }

    /** Each function picks one part of a mode's run. The first part decides between modes that have no rows in common. */
    static AlignedModes of(Resonator main, List<ModeRun> runs, List<Function<BlowDown, TankLog>> parts) {
        Map<Mode, List<TankLog>> kept = new TreeMap<>(
                Comparator.comparingDouble((Mode mode) -> mode.wavenumberPerM().relativeUncertainty())
                        .thenComparingInt(Mode::index));
        runs.forEach(one -> kept.put(
                one.mode(), parts.stream().map(part -> part.apply(one.run())).toList()));
        int[] mostRows = IntStream.range(0, parts.size())
                .map(part -> kept.values().stream()
                        .mapToInt(logs -> logs.get(part).size())
                        .max()
                        .orElse(0))
                .toArray();
        while (true) {
            List<List<TankLog>> aligned = IntStream.range(0, parts.size())
                    .mapToObj(part -> TankLog.aligned(
                            kept.values().stream().map(logs -> logs.get(part)).toList()))
                    .toList();
            if (kept.size() == 1
                    || coverage(aligned.stream().map(logs -> logs.get(0)).toList(), mostRows) >= LEAST_COVERAGE) {
                return new AlignedModes(
                        kept.keySet().stream()
                                .map(mode -> new Resonator(main.gas(), main.tank(), mode))
                                .toList(),
                        aligned);
            }
            kept.remove(Collections.min(
                            kept.entrySet(),
                            Map.Entry.comparingByValue(Comparator.comparingDouble(
                                            (List<TankLog> logs) -> coverage(logs, mostRows))
                                    .thenComparingInt(logs -> logs.get(0).size())))
                    .getKey());
        }
    }

    /** The gas in one part of the run, as each mode sees it. It is absent if that part has too few rows. */
    Optional<List<GasInventory>> inventories(int part, int mostPoints) {
        List<TankLog> logs = logsByPart.get(part);
        return logs.get(0).size() < GasInventory.FEWEST_POINTS
                ? Optional.empty()
                : Optional.of(IntStream.range(0, logs.size())
                        .mapToObj(i -> new GasInventory(resonators.get(i), logs.get(i), mostPoints))
                        .toList());
    }

    int rows(int part) {
        return logsByPart.get(part).get(0).size();
    }

    /** A warning for each of the runs' modes that was left out. */
    List<String> warnings(List<ModeRun> runs) {
        return runs.stream()
                .map(ModeRun::mode)
                .filter(mode ->
                        resonators.stream().noneMatch(used -> used.mode().equals(mode)))
                .map(
                        mode -> "Mode " + mode.index()
                                + " was not held for long enough, and was left out. If this recurs, check its wavenumber and the microphone's position.")
                .toList();
    }

    /** The share of the most complete mode's rows that these logs have, in the part where it is smallest. */
    private static double coverage(List<TankLog> parts, int[] mostRows) {
        return IntStream.range(0, parts.size())
                .filter(part -> mostRows[part] > 0)
                .mapToDouble(part -> (double) parts.get(part).size() / mostRows[part])
                .min()
                .orElse(1);
    }
}
