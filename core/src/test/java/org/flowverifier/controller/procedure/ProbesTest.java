package org.flowverifier.controller.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.flowverifier.controller.loop.Samples;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.drivers.Valve;
import org.junit.jupiter.api.Test;

/** The released class must keep working, although no self-test uses it. */
@SuppressWarnings("deprecation")
class ProbesTest {
    private final List<String> checks = new ArrayList<>();

    @Test
    void passesValvesToWhichThePressureResponds() {
        assertThat(valvesAfterEach(500, 500, 500, 500, 560, 620, 560, 500))
                .containsExactly("[]", "[]", "[]", "[PURGE]", "[PURGE]", "[VACUUM]", "[VACUUM]", "end");
        assertThat(checks).containsExactly("purge valve: pass", "vacuum valve: pass");
    }

    @Test
    void stopsAdmittingGasBeforeTheLimit() {
        assertThat(valvesAfterEach(900, 900, 900, 900, 940, 985)).endsWith("[PURGE]", "[VACUUM]");
    }

    @Test
    void failsAValveThatChangesNothingByItsDeadline() {
        assertThat(valvesAfterEach(500, 500, 500, 500, 620, 620, 620, 620, 620)).endsWith("[VACUUM]", "end");
        assertThat(checks).containsExactly("purge valve: pass", "vacuum valve: fail");
    }

    @Test
    void blamesTheGaugeIfNoValveChangesThePressure() {
        assertThat(valvesAfterEach(500, 500, 500, 500, 500, 500, 500, 500, 500, 500))
                .containsExactly(
                        "[]", "[]", "[]", "[PURGE]", "[PURGE]", "[VACUUM]", "[VACUUM]", "[VACUUM]", "[VACUUM]", "end");
        assertThat(checks).containsExactly("pressure gauge: fail", "purge valve: skipped", "vacuum valve: skipped");
    }

    /** Rests, lets 100 Pa in and pumps 100 Pa out, under a limit of 1000 Pa and at one reading a second. */
    private List<String> valvesAfterEach(double... pressuresPa) {
        var sequence = new Probes(check -> checks.add(check.part() + ": " + check.outcome()), (probes, first) -> {
            probes.stayBelow(1000);
            return List.of(
                    probes.rest(Set.of(), move -> {}),
                    test(probes, Valve.PURGE, 100),
                    test(probes, Valve.VACUUM, -100));
        });
        List<String> trace = new ArrayList<>();
        for (int second = 0; second < pressuresPa.length; second++) {
            trace.add(
                    sequence.step(Samples.at(second, pressuresPa[second]))
                            ? sequence.valves().toString()
                            : "end");
        }
        return trace;
    }

    private static Step<Set<Valve>> test(Probes probes, Valve valve, double changePa) {
        return probes.move(
                Set.of(valve), 4, from -> changePa, move -> probes.judge(valve, move, changePa / 2, "its line"));
    }
}
