package org.example.decay;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.procedure.Checkup;
import org.flowverifier.controller.procedure.Procedure;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.procedure.internal.StateMachine;
import org.flowverifier.controller.procedure.internal.StateTable;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.gas.Gas;

/** Prepares each run: the sequence for the control loop, and the estimator that takes its readings. */
final class DecayStation implements Station {
    private static final double SETTLE_S = 0.5;
    private static final double USUAL_DURATION_S = 5;

    private enum Stage {
        SETTLE,
        DISCHARGE
    }

    private static final StateTable<Stage, Request> STATES = StateTable.of(table -> {
        table.start(Stage.SETTLE);
        table.state(Stage.SETTLE, Stage.SETTLE).endsAfter(SETTLE_S).then(Stage.DISCHARGE);
        table.state(Stage.DISCHARGE, Stage.DISCHARGE)
                .opens(Valve.OUTLET)
                .endsAfter(
                        "the duration", (request, entry) -> request.durationS().orElse(USUAL_DURATION_S))
                .thenEnd();
    });

    @Override
    public Procedure begin(Config config, Request request) {
        var sequence = new StateMachine<>(STATES, request, Stage.SETTLE);
        var estimator = new DecayEstimator(config, request);
        return new Procedure() {
            @Override
            public Sequence sequence() {
                return sequence;
            }

            @Override
            public void estimate(Sample sample) {
                estimator.add(sample.timeS(), sample.pressurePa(), sample.wallK());
            }

            @Override
            public Finding finding() {
                return estimator.finding();
            }
        };
    }

    @Override
    public Checkup checkup(Config config, Optional<Gas> gas, Consumer<Check> sheet) {
        return new Checkup(List.of(), List.of());
    }
}
