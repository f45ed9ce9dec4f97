package org.flowverifier.controller.procedure.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;

class RunningFlowTest {
    private final RunningFlow flow = new RunningFlow();

    /** A start-up transient with a time constant of 1 s, as large as 3 s of the flow. */
    @Test
    void itFindsTheSlopeOnceTheStartHasPassedAndKeepsItAfterwards() {
        for (int reading = 0; reading < 2000; reading++) {
            double timeS = reading / 100.0;
            flow.add(50 + timeS, () -> 7e-5 * (timeS + 3 * (1 - Math.exp(-timeS))));
        }
        flow.pause();
        flow.add(90, () -> 0);

        assertThat(flow.molPerS().orElseThrow()).isCloseTo(7e-5, withinPercentage(0.01));
    }

    @Test
    void noiseAloneGivesNoEstimate() {
        var random = new Random(1);
        for (int reading = 0; reading < 2000; reading++) {
            flow.add(reading / 100.0, random::nextGaussian);
        }

        assertThat(flow.molPerS()).isEmpty();
    }
}
