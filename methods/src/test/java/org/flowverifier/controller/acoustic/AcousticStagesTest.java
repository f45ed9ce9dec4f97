package org.flowverifier.controller.acoustic;

import org.flowverifier.controller.StagePages;
import org.junit.jupiter.api.Test;

class AcousticStagesTest {
    @Test
    void theManualShowsTheTables() {
        StagePages.assertMatches("acoustic.md", "measurement", TankTables.MEASUREMENT);
        StagePages.assertMatches("acoustic.md", "settled", TankTables.SETTLED);
        StagePages.assertMatches("acoustic.md", "shut-tank", TankTables.SHUT_TANK);
        StagePages.assertMatches("acoustic.md", "resonance", TankTables.RESONANCE);
        StagePages.assertMatches("acoustic.md", "self-test", TankSelfTestState.TABLE);
    }
}
