package org.flowverifier.controller.cli.internal.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.OptionalInt;
import org.flowverifier.controller.mfc.internal.CalibrationStep;
import org.junit.jupiter.api.Test;

class CalibrationProgressTest {
    private static final CalibrationStep FIRST = new CalibrationStep(List.of(20.0, 200.0), "sccm", 2, 1, null);
    private static final CalibrationStep.Outcome PASS = new CalibrationStep.Outcome(0.6304, 0.0598, "pass", null);

    private final StringWriter out = new StringWriter();

    /** The setpoints go 20, 200, 20, 20, 200, 20. The low one takes 120 s, and the high one 30 s. */
    @Test
    void aPipeGetsOnePlainLineForEachPoint() {
        var progress = new CalibrationProgress(new PrintWriter(out, true), OptionalInt.empty());
        double nowS = 0;
        for (CalibrationStep step = FIRST; step.number() <= 6; step = step.next()) {
            progress.step(step, nowS);
            progress.stage("fill", nowS + 1);
            nowS += step.setpoint() == 20 ? 120 : 30;
            progress.step(
                    step.with(step.number() == 5 ? new CalibrationStep.Outcome(0, 0, null, "A leak.") : PASS), nowS);
        }

        assertThat(out).hasToString("""
                Measuring 6 points from 20 up to 200 sccm and down again. Ctrl-C stops.
                Point 1 of 6   20 sccm up    error +0.630 +/- 0.060 %  PASS (about 10 min left)
                Point 2 of 6  200 sccm up    error +0.630 +/- 0.060 %  PASS (about 7 min left)
                Point 3 of 6   20 sccm down  error +0.630 +/- 0.060 %  PASS (about 5 min left)
                Point 4 of 6   20 sccm up    error +0.630 +/- 0.060 %  PASS (about 3 min left)
                Point 5 of 6  200 sccm up    INVALID: A leak. (about 2 min left)
                Point 6 of 6   20 sccm down  error +0.630 +/- 0.060 %  PASS
                """);
    }

    @Test
    void aTerminalGetsABarThatCountsDownAndIsErased() {
        var progress = new CalibrationProgress(new PrintWriter(out, true), OptionalInt.of(80));
        progress.step(FIRST, 0);
        progress.step(FIRST.with(PASS), 120);
        progress.step(FIRST.next(), 120);
        progress.stage("leak-recheck", 180);
        progress.erase();

        assertThat(out.toString().split("\r\u001b\\[K", -1))
                .endsWith(
                        "[................] Point 1 of 6, 20 sccm up, setting",
                        "Point 1 of 6   20 sccm up    error +0.630 +/- 0.060 %  PASS\n",
                        "[##..............] Point 2 of 6, 200 sccm up, about 10 min left, setting",
                        "[####............] Point 2 of 6, 200 sccm up, about 9 min left, leak-recheck",
                        "");
    }

    @Test
    void theBarNeverReachesTheLastColumn() {
        new CalibrationProgress(new PrintWriter(out, true), OptionalInt.of(32)).step(FIRST, 0);

        assertThat(out.toString()).endsWith("[K[................] Point 1 of 6");
    }
}
