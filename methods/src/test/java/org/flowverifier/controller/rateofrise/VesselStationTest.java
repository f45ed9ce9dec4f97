package org.flowverifier.controller.rateofrise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class VesselStationTest {
    @Test
    void itKeepsTheIdentityAndEqualityOfTheReleasedRecord() {
        var memory = new GasMemory(Optional.empty(), true);
        var station = new VesselStation(memory);

        assertThat(station.memory()).isSameAs(memory);
        assertThat(station)
                .isEqualTo(new VesselStation(memory))
                .hasSameHashCodeAs(new VesselStation(memory))
                .isNotEqualTo(new VesselStation(Optional.empty(), true));
    }
}
