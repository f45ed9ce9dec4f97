package org.flowverifier.controller.piston;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.controller.calibration.Calibrations;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.metrology.gas.GasCatalog;
import org.flowverifier.metrology.uncertainty.Budget;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each run here is uncertain by 0.07 %, of which 0.01 % is random, so two runs may differ by 0.15 %. */
class ConductanceHistoryTest {
    private final List<Calibration> journal = new ArrayList<>();

    /** Viscous flow makes a conductance proportional to the pressure, and nothing makes it rise faster. */
    @ParameterizedTest
    @CsvSource({
        "1000, 50.06, false",
        "1000, 50.1, true",
        "1000, 49.9, true",
        "1050, 52.5, false",
        "1050, 52.7, true",
        "1200, 80, false"
    })
    void aChangeIsJudgedByWhatThePressureCanExplain(double pressurePa, double nanolitresPerS, boolean warns) {
        measure("", "N2", 1000, 50);

        assertThat(measure("", "N2", pressurePa, nanolitresPerS).warnings()).hasSize(warns ? 1 : 0);
    }

    @Test
    void runsOnBothSidesShowThatTheFlowIsMolecular() {
        Stream.of(300, 1000, 3000).forEach(pressurePa -> measure("", "N2", pressurePa, 50));

        assertThat(measure("", "N2", 1050, 50).warnings()).isEmpty();
        assertThat(measure("", "N2", 1050, 50.5).warnings())
                .singleElement()
                .asString()
                .contains("+1.00 %");
    }

    @Test
    void aSlowRiseAddsUpAndAnUnnamedLeakWarnsOnce() {
        assertThat(Stream.of(50.0, 50.05, 50.1, 50.1)
                        .map(rate -> measure("", "N2", 1000, rate).warnings().size()))
                .containsExactly(0, 0, 1, 0);
    }

    @Test
    void aNamedLeakIsHeldToItsFirstRunUntilItsNameChanges() {
        measure("leak_name = 'A'", "N2", 1000, 50);

        assertThat(measure("leak_name = 'A'", "N2", 1000, 50.5)
                        .flowMolPerS()
                        .orElseThrow()
                        .relativeExpandedUncertainty())
                .isCloseTo(2 * Math.hypot(0.0007, 0.0114 / Math.sqrt(3)), within(1e-4));
        assertThat(measure("leak_name = 'A'", "N2", 1000, 52).problems()).isNotEmpty();
        assertThat(measure("leak_name = 'A'", "N2", 1000, 52).problems()).isNotEmpty();
        assertThat(List.of(measure("leak_name = 'A'", "Ar", 1000, 42), measure("leak_name = 'B'", "N2", 1000, 52)))
                .allSatisfy(first -> assertThat(first.calibrated()).hasSize(1));
    }

    private Finding measure(String key, String gas, double pressurePa, double nanolitresPerS) {
        Config config = Rigs.config(Rigs.PISTON, key).with(new Calibrations(List.copyOf(journal)));
        Budget flow = Budget.ofFactors(
                1,
                List.of(
                        new Budget.Term("pitch", Math.sqrt(48) * 1e-4, Double.POSITIVE_INFINITY),
                        new Budget.Term("fit", 1e-4, Double.POSITIVE_INFINITY)));
        Map<String, Object> details = Map.of(
                "pressure_Pa",
                pressurePa,
                "wall_temperature_K",
                296.0,
                "conductance_m3_s",
                nanolitresPerS * 1e-12,
                "u_conductance_m3_s",
                nanolitresPerS * 7e-16);
        Finding compared = new ConductanceHistory(
                        config, GasCatalog.find(gas), config.calibrations().use())
                .compare(new Finding(Optional.of(flow), List.of(), List.of(), details), true);
        journal.addAll(compared.calibrated());
        return compared;
    }
}
