package org.flowverifier.controller.acoustic;

import java.util.List;
import java.util.Map;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.acoustic.BlowDown;
import org.flowverifier.metrology.acoustic.TankLog;

/** Sorts a run's readings by stage, live or from its recording, and leaves out those that a dropout may have disturbed. */
final class TankReadings {
    /** A disturbance is noticed only after it has passed the lock-in's filter, so this much before it is dropped too. */
    private static final double UNNOTICED_S = 1;

    /** A fit to under half of the flow's readings is not trusted. */
    private static final double LARGEST_LOST_SHARE = 0.5;

    final BlowDown blowDown = new BlowDown(new TankLog(), new TankLog(), new TankLog(), true);
    private final Map<String, TankLog> logsByStage = Map.of(
            TankStage.SHUT.label,
            blowDown.before(),
            TankStage.FLOW.label,
            blowDown.flowing(),
            TankStage.RECOVERY.label,
            blowDown.after());
    private long flowRows;
    private boolean ended;

    /** The frequency is NaN while the mode is not held. */
    void add(double timeS, double pressurePa, double frequencyHz, double wallK, String stage) {
        flowRows += stage.equals(TankStage.FLOW.label) ? 1 : 0;
        ended |= stage.equals(TankStage.RECOVERY.label);
        TankLog log = logsByStage.get(stage);
        if (Double.isNaN(frequencyHz)) {
            logsByStage.values().forEach(any -> any.dropFrom(timeS - UNNOTICED_S));
        } else if (log != null) {
            log.add(timeS, pressurePa, frequencyHz, wallK);
        }
    }

    Finding flow(TankAnalyzer analyzer) {
        if (!ended) {
            return Finding.none(
                    "The run was cut short before its flow had ended, so its readings cannot be relied on.");
        }
        double lostShare = flowRows == 0 ? 0 : 1 - (double) blowDown.flowing().size() / flowRows;
        String gaps = Words.format(
                "The mode was not held for %.0f %% of the flow, and that part was left out.", 100 * lostShare);
        if (lostShare > LARGEST_LOST_SHARE) {
            return Finding.none(
                    gaps + " Too little remains. Check the microphone, and the processor's load for audio dropouts.");
        }
        return analyzer.flow(blowDown).withWarnings(lostShare > 0 ? List.of(gaps) : List.of());
    }
}
