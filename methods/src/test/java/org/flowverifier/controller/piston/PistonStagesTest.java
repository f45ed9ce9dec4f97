package org.flowverifier.controller.piston;

import org.flowverifier.controller.StagePages;
import org.junit.jupiter.api.Test;

class PistonStagesTest {
    @Test
    void theManualShowsTheTables() {
        StagePages.assertMatches("piston.md", "measurement", PistonTables.MEASUREMENT);
        StagePages.assertMatches("piston.md", "dead-volume", PistonTables.DEAD_VOLUME);
        StagePages.assertMatches("piston.md", "outgassing", PistonTables.OUTGASSING);
        StagePages.assertMatches("piston.md", "self-test", PistonSelfTestState.TABLE);
    }
}
