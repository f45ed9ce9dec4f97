package org.flowverifier.controller.procedure.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Samples;
import org.flowverifier.drivers.Valve;
import org.junit.jupiter.api.Test;

class StateMachineTest {
    private enum Name {
        PUMP,
        HOLD
    }

    private static final class Plan {
        int cyclesLeft = 2;
        boolean bypasses;
    }

    private static final StateTable<Name, Plan> TABLE = StateTable.of(table -> {
        table.start(Name.PUMP);
        table.state(Name.PUMP, Name.PUMP)
                .opens(Valve.VACUUM)
                .opensIf("an MFC flows", plan -> plan.bypasses, Valve.BYPASS)
                .until("below 10 Pa", (plan, entry) -> (sample, elapsedS) -> sample.pressurePa() < 10)
                .faultsAfter("3 s", (plan, entry) -> 3, "pump-failure", "No vacuum.")
                .then(Name.HOLD);
        table.state(Name.HOLD, Name.HOLD)
                .endsAfter(2)
                .onExit((plan, sample) -> {
                    plan.cyclesLeft--;
                    plan.bypasses = true;
                })
                .thenIf("cycles remain", (plan, sample) -> plan.cyclesLeft > 0, Name.PUMP)
                .thenEnd();
    });

    @Test
    void eachStateIsFirstJudgedOnTheReadingAfterItsEntry() {
        assertThat(trace(5, 5, 5, 5, 50, 5, 5, 5, 5))
                .containsExactly(
                        "pump [VACUUM]",
                        "hold []",
                        "hold []",
                        "pump [BYPASS, VACUUM]",
                        "pump [BYPASS, VACUUM]",
                        "hold []",
                        "hold []",
                        "end",
                        "end");
    }

    @Test
    void aDeadlineFaultsUnlessTheSameReadingMeetsTheExitCondition() {
        assertThat(trace(50, 50, 50, 5)).last().isEqualTo("hold []");
        assertThatThrownBy(() -> trace(50, 50, 50, 50))
                .isInstanceOf(FaultException.class)
                .hasMessage("No vacuum.");
    }

    @Test
    void aTableWithAGapIsRefused() {
        assertThatThrownBy(() -> withPump(State::thenEnd)).hasMessageContaining("PUMP has no deadline");
        assertThatThrownBy(() -> withPump(pump -> pump.endsAfter(1).thenEndIf("never", (plan, sample) -> false)))
                .hasMessageContaining("no unconditional successor");
        assertThatThrownBy(() -> withPump(pump -> pump.endsAfter(1).then(Name.HOLD)))
                .hasMessageContaining("HOLD, which is not declared");
    }

    @Test
    void theDiagramShowsValvesExitsDeadlinesAndSuccessors() {
        assertThat(StateDiagram.markdown(TABLE))
                .contains(
                        "[*] --> PUMP\n",
                        "HOLD --> PUMP: cycles remain\n",
                        "HOLD --> [*]: otherwise\n",
                        "| PUMP | `pump` | vacuum, bypass (if an MFC flows) | below 10 Pa | 3 s, then fault pump-failure |");
    }

    private static void withPump(Consumer<State<Name, Plan>> declaration) {
        StateTable.<Name, Plan>of(table -> {
            table.start(Name.PUMP);
            declaration.accept(table.state(Name.PUMP, Name.PUMP));
        });
    }

    /** The stage and the valves after each reading, at one reading a second. */
    private static List<String> trace(double... pressuresPa) {
        var machine = new StateMachine<>(TABLE, new Plan(), Name.PUMP);
        List<String> trace = new ArrayList<>();
        for (int second = 0; second < pressuresPa.length; second++) {
            trace.add(
                    machine.step(Samples.at(second, pressuresPa[second]))
                            ? machine.stage() + " " + machine.valves()
                            : "end");
        }
        return trace;
    }
}
