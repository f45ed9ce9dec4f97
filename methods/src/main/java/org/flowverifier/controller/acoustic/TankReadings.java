package org.flowverifier.controller.acoustic;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.BlowDown;
import org.flowverifier.metrology.acoustic.Mode;
import org.flowverifier.metrology.acoustic.TankLog;
import org.flowverifier.metrology.acoustic.internal.ModeRun;
import org.flowverifier.metrology.acoustic.internal.SettledRun;
import org.flowverifier.metrology.series.Columns;

/** Sorts a run's readings by stage and by mode, live or from its recording, and leaves out those that a dropout may have disturbed. */
final class TankReadings {
    /** A disturbance is noticed only after it has passed the lock-in's filter, so this much before it is dropped too. */
    private static final double UNNOTICED_S = 1;

    /** A fit to under half of the flow's readings is not trusted. */
    private static final double LARGEST_LOST_SHARE = 0.5;

    private final List<ModeRun> modes;
    private final Columns pressuresPa = new Columns(2);
    private final double gaugeResponseS;

    private long flowRows;
    private double openedS = Double.NaN;
    private double shutS = Double.NaN;
    private boolean ended;
    private boolean rested;

    TankReadings(List<Mode> modes, double gaugeResponseS) {
        this.gaugeResponseS = gaugeResponseS;
        this.modes = modes.stream()
                .map(mode -> new ModeRun(mode, new BlowDown(new TankLog(), new TankLog(), new TankLog(), true)))
                .toList();
    }

    /** The function gives each mode's frequency by its place in the list, or NaN while the mode is not held. */
    void add(double timeS, double pressurePa, IntToDoubleFunction frequencyHz, double wallK, String stage) {
        boolean before = stage.equals(TankStage.SHUT.label) || stage.equals(TankStage.REST_BEFORE.label);
        boolean flowing = stage.equals(TankStage.FLOW.label);
        boolean after = stage.equals(TankStage.RECOVERY.label) || stage.equals(TankStage.REST_AFTER.label);
        flowRows += flowing ? 1 : 0;
        ended |= after;
        rested |= stage.equals(TankStage.REST_BEFORE.label);
        openedS = Double.isNaN(openedS) && stage.equals(TankStage.OPENING.label) ? timeS : openedS;
        shutS = Double.isNaN(shutS) && stage.equals(TankStage.CLOSING.label) ? timeS : shutS;
        if (before || pressuresPa.size() > 0) {
            pressuresPa.add(timeS, pressurePa);
        }
        for (int i = 0; i < modes.size(); i++) {
            BlowDown run = modes.get(i).run();
            double hertz = frequencyHz.applyAsDouble(i);
            if (Double.isNaN(hertz)) {
                run.before().dropFrom(timeS - UNNOTICED_S);
                run.flowing().dropFrom(timeS - UNNOTICED_S);
                run.after().dropFrom(timeS - UNNOTICED_S);
            } else if (before || flowing || after) {
                (before ? run.before() : flowing ? run.flowing() : run.after()).add(timeS, pressurePa, hertz, wallK);
            }
        }
    }

    /** The modes that have any readings. If none has, all are given, so that the estimators can say what is missing. */
    List<ModeRun> heldModes() {
        List<ModeRun> held = modes.stream()
                .filter(one -> one.run().before().size()
                                + one.run().flowing().size()
                                + one.run().after().size()
                        > 0)
                .toList();
        return held.isEmpty() ? modes : held;
    }

    /** The shut tank before any flow. */
    TankLog shut(Mode mode) {
        return modes.stream()
                .filter(one -> one.mode().equals(mode))
                .findFirst()
                .orElseThrow()
                .run()
                .before();
    }

    SettledRun soFar() {
        return new SettledRun(heldModes(), pressuresPa, openedS, shutS, gaugeResponseS);
    }

    /** A run that was made with {@code --settled} is always analyzed that way. */
    Finding flow(TankAnalyzer analyzer) {
        if (!ended) {
            return Finding.none(
                    "The run was cut short before its flow had ended, so its readings cannot be relied on.");
        } else if (rested || analyzer.options.settled()) {
            return analyzer.settled(soFar());
        }
        int heldRows =
                modes.stream().mapToInt(one -> one.run().flowing().size()).max().orElse(0);
        double lostShare = flowRows == 0 ? 0 : 1 - (double) heldRows / flowRows;
        String gaps = Words.format(
                "The mode was not held for %.0f %% of the flow, and that part was left out.", 100 * lostShare);
        if (lostShare > LARGEST_LOST_SHARE) {
            return Finding.none(
                    gaps + " Too little remains. Check the microphone, and the processor's load for audio dropouts.");
        }
        return analyzer.whileFlowing(heldModes()).withWarnings(lostShare > 0 ? List.of(gaps) : List.of());
    }
}
