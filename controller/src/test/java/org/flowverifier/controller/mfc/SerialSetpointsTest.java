package org.flowverifier.controller.mfc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.loop.Hardware;
import org.flowverifier.controller.mfc.internal.EmulatedLine;
import org.flowverifier.controller.mfc.internal.MfcMake;
import org.flowverifier.controller.mfc.internal.SerialSetpoints;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.drivers.serial.internal.Parity;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.mfc.Tolerance;
import org.flowverifier.simulator.mfc.internal.SimulatedFlow;
import org.junit.jupiter.api.Test;

/** What every make gets without writing it: retries on a failed line, and a clear error at the timeout. */
class SerialSetpointsTest {
    private final ToyMake make = new ToyMake();
    private final MfcConfig mfc = new MfcConfig(
            "A",
            "",
            "",
            GasCatalog.find("N2"),
            200,
            "sccm",
            1,
            273.15,
            101_325,
            new Tolerance(0.01, 0),
            "toy",
            Optional.of(new MfcConfig.Port("none", 38_400, Parity.ODD, new ToyMake.Settings((byte) 7))));
    private final SimulatedFlow flow = new SimulatedFlow(0, 0, 0);

    @Test
    void aCallIsRepeatedAfterAReplyThatWasCutShort() {
        MfcMake.Emulator sound = make.emulator(mfc, flow);
        List<String> requests = new ArrayList<>();
        var closed = new AtomicBoolean();
        var line = new EmulatedLine(
                request -> {
                    requests.add(HexFormat.of().formatHex(request));
                    return requests.size() == 1 ? new byte[] {7} : sound.reply(request);
                },
                () -> closed.set(true));
        try (var setpoints = new SerialSetpoints(make, mfc, line, Duration.ofMinutes(1))) {
            setpoints.set(100);
            assertThatThrownBy(() -> setpoints.verify(50)).hasMessageContaining("another setpoint");
        }
        // Half scale is 16000, or 3e80. The refusal of the wrong setpoint is not repeated.
        assertThat(requests).containsExactly("07013e80", "07013e80", "07021f40");
        assertThat(flow.trueFraction()).isEqualTo(0.5);
        assertThat(closed).isTrue();
    }

    @Test
    void aSilentMfcIsNamedAtTheTimeout() {
        var silent = new EmulatedLine(request -> new byte[0], () -> {});
        assertThatThrownBy(() -> new SerialSetpoints(make, mfc, silent, Duration.ZERO).set(0))
                .isInstanceOf(HardwareException.class)
                .hasMessageContaining("The MFC A cannot be reached (no answer)");
    }

    @Test
    void theReleasedDescriptionOfAnAlicatIsStillSimulated() throws IOException {
        try (Hardware hardware = SimulatedHardware.unpaced(Rigs.config(Rigs.TUBE));
                SerialLine line =
                        hardware.serialLine(new Hardware.SerialMfc("none", 19_200, 'C', mfc.gas(), 200, 1e-4))) {
            assertThat(line.ask("CS50")).startsWith("C ").contains("050.00").endsWith("N2");
        }
    }
}
