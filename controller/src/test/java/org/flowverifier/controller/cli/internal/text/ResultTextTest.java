package org.flowverifier.controller.cli.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.result.Result;
import org.junit.jupiter.api.Test;

class ResultTextTest {
    @Test
    void aMeasurementLeadsWithItsVerdictAndEndsWithItsCertificate() {
        assertThat(text(SampleResults.MEASUREMENT)).isEqualTo("""
                PASS: MFC N2-1, N2 by rate of rise (SIMULATED)
                  Error          +0.400 +/- 0.050 % of the nominal 100 sccm
                  Tolerance      1.166 %
                  Flow           100.400 +/- 0.050 sccm at 0 °C and 101.325 kPa
                                 7.4656e-5 mol/s, 0.0020914 g/s
                  Uncertainty    0.050 % of the flow (95 % coverage, k = 2.00)

                  Source of uncertainty  Standard uncertainty  Share of the variance
                  volume                 0.020 %               64.5 %
                  thermal model          0.015 %               35.4 %
                  2 smaller terms        0.00050 %              0.1 %

                  Fit start         8.23 s
                  Fit duration      14.3 s
                  Uncorrected flow  100.472 sccm

                  Recording      /state/r.csv.gz
                  Stored as      20260304T101500Z-0123456789ab
                  Certificate    flowverifier report 20260304T101500Z-0123456789ab
                """);
    }

    /** By the gas law, 100.4 sccm at 0 °C is 109.589 sccm at 25 °C. */
    @Test
    void aSetpointIsComparedWithTheFlowAtTheMfcsOwnConditions() {
        assertThat(text(SampleResults.MEASUREMENT, """
                'setpoint': {'value': 109.152, 'unit': 'sccm', 'reference_conditions': '', 'percent_of_full_scale': 54.576},
                'mfc_flow': {'value': 109.58911, 'unit': 'sccm', 'reference_conditions': '25 °C and 101.325 kPa'}""")).contains("""
                  Error          +0.400 +/- 0.050 % of the setpoint, 109.152 sccm (54.6 %)
                  Tolerance      1.166 %
                  Flow           109.589 +/- 0.055 sccm at the MFC's 25 °C and 101.325 kPa
                                 100.400 +/- 0.050 sccm at 0 °C and 101.325 kPa
                """);
    }

    @Test
    void aResultThatWasNotStoredOffersNoCertificate() {
        assertThat(text(SampleResults.MEASUREMENT, "'recording': null"))
                .doesNotContain("Certificate", "0123456789ab")
                .endsWith("100.472 sccm\n");
    }

    @Test
    void anInvalidResultLeadsWithItsReasonAndHasNoInterval() {
        assertThat(text(SampleResults.MEASUREMENT, "'valid': false, 'problems': ['The leak is too large.']"))
                .startsWith("""
                        INVALID: MFC N2-1, N2 by rate of rise (SIMULATED)
                          Problem        The leak is too large.
                          Best estimate  NOT VALID: about 100 sccm (7.47e-5 mol/s)
                        """)
                .doesNotContain("+/-", "PASS");
    }

    @Test
    void aCalibrationShowsItsFiguresAndPointsInWords() {
        assertThat(text(SampleResults.CALIBRATION)).isEqualTo("""
                CONDITIONAL PASS: Calibration of MFC N2-1 with N2 (SIMULATED)
                  Gain error     +0.406 +/- 0.060 % at the highest setpoint
                  Hysteresis     +0.050 +/- 0.010 % of full scale
                  Tolerance      0.8 % of reading plus 0.2 % of full scale
                  Full scale     200 sccm at 25 °C and 101.325 kPa
                  Serial number  123456

                  Setpoint  Direction  Flow     Error             Tolerance  Verdict
                  (sccm)               (sccm)   (%)               (%)
                  100       up         101.080  +1.080 +/- 0.054  1.2        pass
                  200       up         200.81   +0.406 +/- 0.060  1          pass
                  100       down       101.180  +1.180 +/- 0.054  1.2        CONDITIONAL PASS
                  Each figure after +/- is an expanded uncertainty (k = 2).

                  Correction     true flow = -0.012 + 1.00812 s - 2.04e-5 s^2
                                 where s is the setpoint, and both are in sccm

                  Stored as      20260304T101500Z-0123456789ab
                  Certificate    flowverifier report 20260304T101500Z-0123456789ab
                """);
    }

    /** None of these keys is known to the program. */
    @Test
    void aNewToolsDetailsGetLabelsUnitsAndDigitsFromTheirKeys() {
        assertThat(text("""
                'task': 'creep-test', 'recording': '/state/r.csv.gz', 'details': {
                  'steps': [{'load_Pa': 1000.0, 'creep_m3_s': 1.23456e-12, 'u_creep_m3_s': 2.1e-14},
                    {'load_Pa': 20000.0, 'creep_m3_s': 2.5e-11, 'u_creep_m3_s': 1e-13, 'settled': true}],
                  'creep_rate_Pa_s': 0.123456, 'u_creep_rate_Pa_s': 0.0021, 'cycles': 3,
                  'offsets_K': [0.1234, -0.05], 'u_offsets_K': [0.01, 0.02], 'config': 'creep = 1'}""")).isEqualTo("""
                Creep test, rate of rise method (SIMULATED)
                  Creep rate     0.1235 +/- 0.0042 Pa/s
                  Cycles         3
                  Offsets        0.123 +/- 0.020, -0.050 +/- 0.040 K

                Steps
                  Load   Creep                  Settled
                  (Pa)   (m3/s)
                   1000  (1.235 +/- 0.042)e-12
                  20000  (2.500 +/- 0.020)e-11  yes
                  Each figure after +/- is an expanded uncertainty (k = 2).

                For the config, with the standard uncertainty in brackets
                  creep = 1

                  Recording      /state/r.csv.gz
                  Stored as      20260304T101500Z-0123456789ab
                  Certificate    flowverifier report 20260304T101500Z-0123456789ab
                """);
    }

    @Test
    void aUsersTextCannotControlTheTerminal() {
        String hostile = "a\\u001b[2J\\u009b1m\\r\\nPASS\\u202e";

        assertThat(text(
                        SampleResults.MEASUREMENT,
                        "'mfc': 'X', 'warnings': ['X'], 'recording': 'X'".replace("X", hostile)))
                .contains("MFC a?[2J?1m? PASS?, N2")
                .doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]|\\nPASS");
        String json = Json.write(List.of("a\u009b\u007f\u001b"));
        assertThat(Printable.json(json)).matches("\\p{Print}+");
        assertThat(Json.treeOf(Printable.json(json))).isEqualTo(Json.treeOf(json));
    }

    @Test
    void onATerminalASentenceWrapsUnderItselfButACommandDoesNot() {
        var table = new Table("Title")
                .row("Warning", "%s", "The clock is not synchronized, so times may be wrong.")
                .verbatim("Certificate", "flowverifier report 20260304T101500Z-0123456789ab");

        assertThat(table.toString(50)).isEqualTo("""
                Title
                  Warning        The clock is not synchronized, so
                                 times may be wrong.
                  Certificate    flowverifier report 20260304T101500Z-0123456789ab
                """);
    }

    private static String text(String... fields) {
        Result result = SampleResults.with(fields);
        return ResultText.withRecord(ResultText.of(result), result, "").toString();
    }
}
