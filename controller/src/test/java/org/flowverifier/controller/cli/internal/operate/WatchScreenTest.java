package org.flowverifier.controller.cli.internal.operate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.cli.internal.text.SampleResults;
import org.flowverifier.controller.service.Status;
import org.junit.jupiter.api.Test;

class WatchScreenTest {
    @Test
    void idleNoiseIsAFlatLineAndAFillIsNot() {
        var trend = new Trend(Trend.PRESSURE);
        List.of(185.5, 185.8, 185.6, 185.7).forEach(trend::add);
        assertThat(trend.draw(17, 3)).containsExactly("        191 |    ", "            |****", "        180 |    ");

        List.of(2000.0, 4000.0).forEach(trend::add);
        assertThat(trend.draw(17, 3)).containsExactly("       4000 |   *", "            |  * ", "          0 |**  ");
    }

    @Test
    void itShowsTheRunningFlowAndTheLastResult() throws IOException {
        var screen = new WatchScreen();
        Status status = Json.read("""
                {"id": "box", "state": "measuring", "not_ready": [], "warnings": [], "loop": {}, "disk": {},
                "broker": {"address": "tcp://broker"},
                "live": {"stage": "fill", "run_time_s": 12, "open_valves": [], "flow_estimate_mol_s": 7.4656e-5}}""", Status.class);

        screen.show(status, LastResult.line(SampleResults.with(SampleResults.MEASUREMENT)));

        assertThat(screen.lines(80, 24, 1))
                .contains(
                        "Flow     about 100.4 sccm at 0 °C so far, before corrections",
                        "Last     2026-03-04 10:15  PASS  +0.400 +/- 0.050 %  100.400 sccm at 0 °C  N2-1",
                        "Pressure (Pa), over 66 s");
    }
}
