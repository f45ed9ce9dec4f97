package org.flowverifier.controller.rateofrise;

import org.flowverifier.controller.StagePages;
import org.junit.jupiter.api.Test;

class RateOfRiseStagesTest {
    @Test
    void theManualShowsEveryTableAsItIsDeclared() {
        VesselSequence.TABLES.forEach((name, table) -> StagePages.assertMatches("rate-of-rise.md", name, table));
        StagePages.assertMatches("rate-of-rise.md", "self-test", VesselSelfTestState.TABLE);
    }
}
