package org.flowverifier.controller.cli.internal.operate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.service.SelfTest;
import org.junit.jupiter.api.Test;

class SelfTestTextTest {
    private static final Check BUS = Check.pass("SPI bus", "Transfers go through.");

    @Test
    void aTestThatSkippedAPartDoesNotSayPassed() {
        var report = new SelfTest.Report(1, true, true, List.of(BUS, Check.skipped("inlet valve", "Add --gas.")));

        assertThat(SelfTestText.of(report, 80)).isEqualTo("""
                Self-test INCOMPLETE: 1 part passed, 1 part not tested (SIMULATED)
                  pass     SPI bus      Transfers go through.
                  SKIPPED  inlet valve  Add --gas.""");
        assertThat(Json.write(report)).contains("\"passed\":true", "\"complete\":false");
    }

    @Test
    void aWholeTestPassesOrFails() {
        assertThat(SelfTestText.of(new SelfTest.Report(1, false, true, List.of(BUS)), 80))
                .startsWith("Self-test passed: 1 part passed\n");
        assertThat(SelfTestText.of(new SelfTest.Report(1, false, false, List.of(BUS, Check.fail("disk", "Full."))), 80))
                .startsWith("Self-test FAILED: 1 part failed, 1 part passed\n");
    }
}
