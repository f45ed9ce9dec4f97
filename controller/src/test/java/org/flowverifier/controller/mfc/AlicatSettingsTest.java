package org.flowverifier.controller.mfc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Set;
import org.flowverifier.controller.Rigs;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.simulator.mfc.AlicatEmulator;
import org.flowverifier.simulator.mfc.internal.AlicatModel;
import org.flowverifier.simulator.mfc.internal.AlicatModel.Firmware;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An Alicat of 200 units against its config. An empty complaint means that the two agree. */
class AlicatSettingsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "R-14   | CF4         |",
                "R-23   | CHF3        |",
                "R-116  | C2F6        |",
                "R-318  | c-C4F8      |",
                "R-134A | C2H2F4      |",
                "D-2    | deuterium   |",
                "P-10   | 10% CH4, Ar |",
                "C-75   | 25% Ar, CO2 |",
                "MyMix  | 5% SiH4, Ar |",
                "R-14   | CHF3        | R-14 (CF4), not for CHF3",
                "R-318  | N2          | R-318 (C4F8), not for N2",
                "R-22   | N2          | R-22 (CHClF2)",
                "R-116  | 5% SiH4, Ar | R-116 (C2F6)",
                "C-2    | 8% CO2, Ar  | (2% CO2, 98% Ar)",
                "Ar     | N2          | set for Ar, not for N2",
                "MyMix  | N2          | not known as a name of N2"
            })
    void itsGasMustBeTheConfigs(String shown, String gas, String complaint) {
        check(emulator(shown), "gas = '" + gas + "'\nfull_scale = '200 sccm'", complaint);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "V10 | SCCM | 25 | 200 sccm |                                |",
                "V10 | NLPM | 0  | 200 slm  | reference_temperature = '0 °C' |",
                "GP  | SCCM | 25 | 200 sccm |                                |",
                "BC  | SCCM | 25 | 200 sccm |                                |",
                "V10 | SLPM | 25 | 200 sccm |                                | setpoint in \"SLPM\"",
                "V5  | PSIA | 25 | 200 sccm |                                | setpoint in \"PSIA\"",
                "V10 | SCCM | 25 | 100 sccm |                                | full scale 200 SCCM",
                "GP  | SCCM | 25 | 500 sccm |                                | full scale 200 SCCM",
                "V10 | SCCM | 0  | 200 sccm |                                | reference temperature 0 °C",
                "V5  | NCCM | 0  | 200 sccm |                                | Give reference_temperature",
                "V10 | SCCM | 25 | 200 sccm | reference_pressure = '1 bar'   | reference pressure 14.7 PSIA"
            })
    void soMustAllThatItTellsOfItself(
            Firmware firmware, String unit, double celsius, String fullScale, String more, String complaint) {
        AlicatEmulator emulator = emulator("N2");
        emulator.actAs(new AlicatModel(firmware, unit, celsius, Set.of()));
        check(emulator, "gas = 'N2'\nfull_scale = '" + fullScale + "'\n" + (more == null ? "" : more), complaint);
    }

    private static AlicatEmulator emulator(String gas) {
        return new AlicatEmulator('A', 200, gas, new AlicatEmulator.Errors(0, 0, 0));
    }

    private static void check(AlicatEmulator emulator, String keys, String complaint) {
        emulator.answer("A$$S10");
        var config = Rigs.config(
                Rigs.TUBE,
                "[[mfc]]",
                "name = 'm'",
                "tolerance_of_reading = '1 %'",
                "setpoints = 'alicat'",
                "port = 'x'",
                keys);
        try (Setpoints source = Setpoints.alicat(
                config.mfcs().get(0),
                command -> emulator.answer(command).orElseThrow(() -> new IOException("no answer")))) {
            if (complaint == null) {
                source.set(50);
                source.verify(50);
                assertThat(emulator.flowShare()).isEqualTo(0.25);
            } else {
                assertThatThrownBy(() -> source.set(50))
                        .isInstanceOf(HardwareException.class)
                        .hasMessageContaining(complaint);
                assertThat(emulator.flowShare()).isEqualTo(0.05);
                source.set(0);
                assertThat(emulator.flowShare()).isZero();
            }
        }
    }
}
