package org.flowverifier.controller.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.loop.Live;
import org.flowverifier.controller.service.internal.JobStep;
import org.junit.jupiter.api.Test;

class SelfTestProgressTest implements Watcher {
    private enum Step {
        MEASURE_NOISE,
        MOVE_IN,
        SEAL_CHECK,
        CHARGE_FOR_PARTITION,
        PARTITION_CHECK,
        PUMP_OUT
    }

    private final List<List<String>> announced = new ArrayList<>();

    @Test
    void eachPartIsNamedOnceAsItsTestBegins() {
        var progress = new SelfTestProgress(this, List.of("motor driver", "piston", "encoder", "partition valve"));

        progress.judged("motor driver");
        progress.entered(Step.MEASURE_NOISE);
        progress.judged("piston");
        progress.entered(Step.MOVE_IN);
        progress.judged("encoder");
        List.of(Step.SEAL_CHECK, Step.CHARGE_FOR_PARTITION, Step.PARTITION_CHECK, Step.PUMP_OUT)
                .forEach(progress::entered);

        assertThat(announced)
                .as("the control loop tells the watcher nothing itself")
                .isEmpty();
        progress.catchUp();
        assertThat(announced)
                .containsExactly(List.of("piston", "encoder"), List.of("seal"), List.of("partition valve"));
    }

    @Override
    public void step(JobStep step) {
        announced.add(step.testing());
    }

    @Override
    public void progress(Live live) {}

    @Override
    public Optional<Fault> stopRequest() {
        return Optional.empty();
    }
}
