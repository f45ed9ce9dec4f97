package org.flowverifier.metrology.gas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.List;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.ReferenceData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GasTest {
    @Test
    void matchesTheReferenceTable() throws IOException {
        List<String> lines = ReferenceData.lines("gas/gas-reference.csv");
        List<String> rows = lines.subList(1, lines.size());
        rows.forEach(GasTest::assertMatches);
        assertThat(rows.stream()
                        .map(row -> GasCatalog.find(row.split(",", -1)[0]).formula())
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(GasCatalog.formulas().subList(0, 38));
    }

    /**
     * Values computed with CoolProp 8.0.0 (Bell and contributors). Each row has the gas, T, P, Z, the density, the speed of sound,
     * cp, cv, N_R, the thermal conductivity and the viscosity, in SI units and per kilogram.
     */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "N2, 298.15, 101325, 0.99980162383, 1.1452448929, 352.07032943, 1041.3491518, 743.13995316, 1.0021669172, 0.02584, 1.78e-05",
                "N2, 250, 7000000, 0.9620662495, 98.058095679, 334.5127642, 1226.3542378, 768.06728162, 1.2076289213, 0.02667, 1.725e-05",
                "He, 350, 3500000, 1.0139298074, 4.7478881526, 1114.7899842, 5192.9466168, 3123.0598098, 1.0121011681, 0.1758, 2.225e-05",
                "SF6, 298.15, 101325, 0.98866810601, 6.0382942817, 134.9827833, 668.99412694, 609.08063507, 1.0142208439, 0.01299, 1.522e-05",
                "CO2, 298.15, 101325, 0.9949545465, 1.8079703036, 268.62291135, 850.85197979, 657.48949345, 1.0065651561, 0.01663, 1.491e-05",
                "H2O, 350, 37513, 0.9922566962, 0.23404589231, 459.93377588, 1988.593107, 1494.6986434, 1.0263453638, 0.02243, 1.144e-05"
            })
    void everyPropertyMatchesCoolProp(String row) {
        assertMatches(row);
    }

    /** CoolProp 8.0.0's speed of sound, which depends on the molar mass and on both the ideal and the residual part of an equation. */
    @ParameterizedTest
    @CsvSource({
        "Ar, 298.15, 101325, 321.67382401",
        "Ne, 298.15, 101325, 452.73817308",
        "Kr, 298.15, 101325, 221.95341414",
        "Xe, 298.15, 101325, 177.01776921",
        "H2, 298.15, 101325, 1315.388416",
        "D2, 298.15, 101325, 928.23902444",
        "O2, 298.15, 101325, 328.72150104",
        "Air, 298.15, 101325, 346.25098906",
        "CO, 298.15, 101325, 352.03380487",
        "N2O, 298.15, 101325, 267.07572658",
        "NH3, 298.15, 101325, 433.11169489",
        "CH4, 298.15, 101325, 448.46977998",
        "C2H4, 298.15, 101325, 329.9234561",
        "C2H6, 298.15, 101325, 311.34097666",
        "C3H6, 298.15, 101325, 257.25948528",
        "C3H8, 298.15, 101325, 248.63374856",
        "CF4, 298.15, 101325, 180.13188799",
        "CHF3, 298.15, 101325, 204.62274298",
        "CH2F2, 298.15, 101325, 241.23275916",
        "CH3F, 298.15, 101325, 304.44230333",
        "C2F6, 298.15, 101325, 138.38189872",
        "C3F8, 298.15, 101325, 115.99432502",
        "C4F8, 298.15, 101325, 111.3392606",
        "C2HF5, 298.15, 101325, 148.66059333",
        "C2H2F4, 298.15, 101325, 161.51092585",
        "CF3I, 298.15, 101325, 118.18737149",
        "CH3Cl, 298.15, 101325, 245.72994327",
        "HCl, 298.15, 101325, 307.39161031",
        "Cl2, 298.15, 101325, 213.65068627",
        "F2, 300, 100000, 298.96346422",
        "SO2, 298.15, 101325, 218.87459787",
        "H2S, 298.15, 101325, 308.75825375",
        "COS, 298.15, 101325, 225.52389361"
    })
    void everyOtherReferenceEquationMatchesCoolProp(
            String gas, double temperatureK, double pressurePa, double metresPerS) {
        assertThat(GasCatalog.find(gas).at(pressurePa, temperatureK).speedOfSoundMPerS())
                .isCloseTo(metresPerS, withinPercentage(1e-7));
    }

    @Test
    void nitrogenMatchesCoolProp() {
        GasState state = GasCatalog.find("N2").at(50_000, 250);
        assertThat(state.compressibility()).isCloseTo(0.9996052889594, within(1e-9));
        assertThat(state.speedOfSoundMPerS()).isCloseTo(322.3057874886, withinPercentage(1e-7));
        assertThat(state.responsivity()).isCloseTo(1.001378327343, within(1e-9));
    }

    @Test
    void everyGasIsIdealUnderVacuum() {
        assertThat(GasCatalog.formulas()).hasSize(60);
        for (String formula :
                GasCatalog.formulas().stream().filter(any -> !any.equals("HF")).toList()) {
            GasState state = GasCatalog.find(formula).at(0.01, 298.15);
            assertThat(state.compressibility()).as(formula).isCloseTo(1, within(1e-6));
            assertThat(state.cpJPerMolK() - state.cvJPerMolK()).as(formula).isCloseTo(8.3145, within(1e-3));
        }
    }

    @ParameterizedTest
    @CsvSource({"sf6,SF6", "SF₆,SF6", "Sulfur Hexafluoride,SF6", "7727-37-9,N2", "Co,CO", "CO,CO", "ARGON,Ar"})
    void findsAGasByAnyOfItsNames(String typed, String formula) {
        assertThat(GasCatalog.find(typed).formula()).isEqualTo(formula);
    }

    @ParameterizedTest
    @CsvSource({"SF7,Did you mean SF6", "nitrogne,Did you mean N2", "phlogiston,Known gases"})
    void helpsWithAnUnknownName(String typed, String help) {
        assertThatThrownBy(() -> GasCatalog.find(typed)).hasMessageContaining(help);
    }

    @Test
    void refusesAStateThatWouldCondense() {
        // Carbon dioxide boils at 5.729 MPa at 20 °C (Span and Wagner).
        Gas gas = GasCatalog.find("CO2");
        assertThat(gas.at(5.70e6, 293.15).compressibility()).isBetween(0.5, 0.6);
        assertThatThrownBy(() -> gas.at(5.76e6, 293.15)).hasMessageContaining("would condense");
    }

    @Test
    void refusesAStateOutsideItsEquation() {
        assertThatThrownBy(() -> GasCatalog.find("N2").at(1e5, 25)).hasMessageContaining("outside");
        assertThatThrownBy(() -> GasCatalog.find("N2").at(Double.NaN, 300)).isInstanceOf(InputException.class);
    }

    @Test
    void takesASlightlyNegativePressureAsNoise() {
        assertThat(GasCatalog.find("N2").at(-0.5, 300).densityMolPerM3())
                .isCloseTo(-0.5 / (8.31446 * 300), within(1e-8));
    }

    private static void assertMatches(String row) {
        String[] cells = row.split(",", -1);
        Gas gas = GasCatalog.find(cells[0]);
        GasState state = gas.at(Double.parseDouble(cells[2]), Double.parseDouble(cells[1]));
        double[] actual = {
            state.compressibility(),
            state.densityMolPerM3() * gas.molarMassKgPerMol(),
            state.speedOfSoundMPerS(),
            state.cpJPerMolK() / gas.molarMassKgPerMol(),
            state.cvJPerMolK() / gas.molarMassKgPerMol(),
            state.responsivity(),
            gas.conductivityWPerMK(state),
            gas.viscosityPaS(state)
        };
        for (int i = 0; i < actual.length; i++) {
            if (!cells[3 + i].isEmpty()) {
                assertThat(actual[i])
                        .as("column %d of %s", 3 + i, row)
                        .isCloseTo(Double.parseDouble(cells[3 + i]), withinPercentage(i < 6 ? 1e-7 : 0.5));
            }
        }
    }
}
