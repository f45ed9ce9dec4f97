package org.flowverifier.controller.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.assertj.core.api.SoftAssertions;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.units.Dimension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each line of a list gives the SI value of a reading of 2, worked out by hand, and then the headings that must give that value. */
class HeadingTest {
    private static final Column FLOW = Column.of("flow_mL/min", Dimension.VOLUME_FLOW, Column.Need.ALWAYS);
    private static final Column MICROPHONE = Column.named("microphone", ".");
    private static final Column ENCODER = Column.named("encoder_counts", ".");

    @TempDir
    Path folder;

    @Test
    void appliesAFactor() {
        assertReads(Column.PRESSURE, """
                0.02 | p / 10^-4 mbar | p/(10^-4 mbar) | p [10⁻⁴ mbar] | p (1e-4 mbar) | p [1.0E-04 mbar] | p_1e-4_mbar
                0.02 | p in 10^-4 mbar | p [10-4 mbar] | p [10^(-4) mbar] | p [10**-4 mbar] | p [E-4 mbar] | p/10^{-4}mbar
                0.02 | p (x10^-4 mbar) | p (×10⁻⁴ mbar) | p [mbar x 10^-4] | p (mbar) x10^-4 | p x10^-4 mbar | p [mbar*1e-4]
                0.02 | p x10^-4 [mbar] | p (10^-4) [mbar] | p [0.0001 mbar] | p [0,0001 mbar] | p [1x10^-4 mbar] | p_mbar_x1e-4
                0.02 | p / 10^-4 [mbar] | p [10^−4 hPa] | p [10^-4·mbar] | p1 / 10^-4 mbar | Gauge 2 (10^-4 mbar) | p_mbar (1e-4)
                0.2 | p*1000 [mbar] | p * 10^3 / mbar | 10^3 p / mbar | 1000*p [mbar] | p x 1000 (mbar) | p·10³/mbar | p1*1000 [mbar]
                0.2 | p [0.1 Pa] | p [1/10 Pa] | p / 0.1 Pa | p in 0.001 mbar | p [.001 mbar] | p .001 mbar | p [0.1 N/m²]
                2000 | p [10^3 Pa] | p / 10³ Pa | p/1000 [Pa] | p (x1000 Pa) | p / 10 mbar | p [1e3 Pa]
                0.266645 | p (1e-3 Torr) | Pressure (Torr x 10^-3)
                10000 | log10(p/mbar) | lg(p) [mbar] | log10 p (mbar) | log_10(p [mbar])
                7.389056 | ln(p/Pa)
                """);
        assertReads(Column.TIME, "0.02 | t [10 ms] | t/10ms | t [1/100 s] | time (0.01 s) | t*100 [s]");
        assertReads(Column.WALL, "273.35 | T [0.1 °C] | T*10 [°C]");
    }

    @Test
    void readsUnitsInWords() {
        assertReads(Column.PRESSURE, """
                200 | p [hPascal] | p (hectopascals) | p [Millibars] | pressure in millibar | p milli bar | p [Hektopascal]
                2000 | p [kPascal] | p (kilo Pascal) | p_kilopascals
                0.2 | p [µbar] | p [microbar]
                2e6 | p [MPascal] | p [megapascal]
                0.266645 | p (milliTorr) | p [microns]
                266.645 | p mm Hg | p (mm Hg)
                """);
        assertReads(Column.TIME, """
                2 | Zeit in Sekunden | Time (Seconds) | t [sec.]
                120 | Zeit [Minuten] | t (minute)
                2e-6 | t [microseconds] | t (usec)
                """);
        assertReads(Column.WALL, "275.15 | T (degrees Celsius) | Temp Deg C | T [Grad C] | temperature degrees C");
        assertReads(FLOW, """
                3.333333e-8 | Flow (millilitres per minute) | flow_ml_per_min | Flow [mL min^-1] | q / mL min⁻¹ | Flow cc/min
                3.333333e-5 | Flow L Min | Flow (LPM) | flow_l_per_min | Flow litres/minute
                """);
    }

    @Test
    void readsPastOrdinaryLabels() {
        assertReads(Column.PRESSURE, """
                200 | Gauge 2 mbar | PT-100 [mbar] | Dev1/ai10 [mbar] | Dev1/10 [mbar] | Ion gauge pressure (mbar) | X1 [mbar]
                200 | Baratron 1000 Torr [mbar] | Baratron (10 Torr) [mbar] | p (abs) [mbar] | p [mbar abs] | p [mbar(a)] | p_mbar_abs
                200 | p [mbar] inlet | p (N2) [mbar] | Logger 3 (mbar) | Analog in [mbar] | p_min_mbar | p_c_mbar | p (mbar, corrected)
                200 | Pressão ABS. (mbar) [mbar] | CDG025D 12E4 [mbar] | Ch 10 mbar | Pressure gauge [mbar] | 100 mbar gauge (mbar)
                200 | Max 100 [mbar] | Run 2026-10-03 [mbar] | LN2 trap [mbar] | Diff pump inlet [mbar] | Box 1/2 [mbar] | p 1 mbar
                200 | p_101_mbar | MicroPirani [mbar] | In/Out [mbar] | Ch1 - 100 Torr [mbar] | p* [mbar] | Absorber [mbar] | p (0-10 mbar)
                """);
        assertReads(
                Column.TIME,
                "2 | Log time [s] | Relative time (s) | t - t0 [s] | Time t / s | Delta time [s] | X_Value [s]");
        assertReads(Column.WALL, "275.15 | PT 100 °C | Pt1000 [°C] | T_1_degC | Type K (°C)");
        assertReads(ENCODER, "2 | Encoder (counts) | encoder x4");
        assertReads(MICROPHONE, "0.002 | CH1 (mV) | mic_mV");
    }

    @Test
    void refusesWhatCouldChangeTheValue() {
        assertRefuses(Column.PRESSURE, """
                p [psig] | p (barg) | p_kPag | p [kPa(g)] | p [bar g] | p [kPa] (gauge) | Gauge pressure (kPa) | p rel [mbar]
                Überdruck [bar] | log(p) [mbar] | log p / mbar | -log10(p/mbar) | 10*log10(p/mbar) | p^2 [Pa] | 1/p [Pa] | sqrt(p) [Pa]
                p [mbar x 1000] | p (x1000) [Pa] | p x10^3 [Pa] | p*1e-3 [mbar] | p [Pa/1000] | p [10E-3 mbar] | p [2*10^-3 mbar]
                p [5e-3 mbar] | p 5e-3 mbar | p (1000 Torr) | Baratron_10Torr | Baratron 100 Torr | p [103 Pa] | p*1,000 [Pa] | Gauge X10 [Pa]
                p m bar | p_k_Pa | p (Torr) [mbar] | p_Torr [mbar] | p (thousands) [Pa] | p milli [bar] | p - p0 [Pa] | Δp [Pa] | dp [Pa]
                p [mbar/s] | p [mbar]/s | p mbar per s | dp/dt [mbar] | p [mbar l/s] | p [Pa²] | p [dB] [Pa] | p*10 [10^-3 mbar]
                P / 10^ 4 Mbar | p_10_4_mbar | p_1e_4_mbar | p_10^_4_mbar | p 1000x [mbar] | px1000 [mbar] | p lg mbar
                """);
        assertRefuses(Column.TIME, "Rate mbar/s | Drift K/s | Counts per second | t m s | Rate (mbar)/s | t_10ms");
        assertRefuses(FLOW, "Flow M L Min | flow_m_l_min | Leak mbar L/s | Flow 100 mL/min");
        assertRefuses(MICROPHONE, "power [dBm] | Level dBFS | mic (dB SPL) | signal [V^2] | Power (mW) | log10(mic)");
        assertRefuses(ENCODER, "Encoder (turns) | encoder_deg | Encoder [mm] | counts/s | counts x1000");
    }

    @Test
    void saysHowItTookAFactorThatAuthorsUseInBothSenses() throws IOException {
        assertThat(Tables.read(folder, Tables.RISE, "t_s,p*1000 [mbar]~1,2~2,3").warnings())
                .singleElement()
                .asString()
                .contains("taken as 0.001 mbar", "--column pressure=2:");
        assertThat(Tables.read(folder, Tables.RISE, "t_s,p / 10^-4 mbar~1,2~2,3")
                        .warnings())
                .isEmpty();
    }

    @Test
    void findsAFactorInAnyRowOfTheHeader() throws IOException {
        for (String header : List.of(
                "time\tp~s\t10^-4 mbar",
                "time\tp~[s]\t[1e-4 mbar]",
                "time\tp*10^4~s\tmbar",
                "t (s)\tp (mbar)~\tx10^-4",
                "t (s)\tp (mbar)~\t10^-4",
                "time\tp~s\tmbar~\t(x10^-4)",
                "time\tp~\t10^-4~s\tmbar",
                "t / s p / 10^-4 mbar",
                "t [s] p [mbar] x10^-4",
                "time p~s 1e-4 mbar")) {
            String rows = header.contains("\t") ? "~1\t2~2\t3~3\t4" : "~1 2~2 3~3 4";
            assertThat(Tables.read(folder, Tables.RISE, header + rows).column(1)[0])
                    .as(header)
                    .isCloseTo(0.02, withinPercentage(1e-6));
        }
    }

    @Test
    void refusesAHeadingThatChangesHalfway() {
        for (String again : List.of("t_s,p_Torr", "t_s,p / 10^-3 mbar", "#t_s,p_Pa")) {
            assertThatThrownBy(() -> Tables.read(folder, Tables.RISE, "t_s,p_mbar~1,2~2,3~3,4~" + again + "~4,5"))
                    .hasMessageContainingAll("line 5", "\"p_mbar\" changes");
        }
    }

    @Test
    void anyHeadingIsReadOrRefused() {
        List<String> parts = List.of(
                "p", " ", "_", "/", "*", "x", "×", "^", "-", "10", "1", "0", "e", "⁻³", ".", ",", "(", ")", "[", "]",
                "mbar", "s", "g", "log10", "per", "in", "999", "$", "\\");
        var random = new Random(3);
        for (int i = 0; i < 400; i++) {
            String text = random.ints(1 + random.nextInt(9), 0, parts.size())
                    .mapToObj(parts::get)
                    .collect(Collectors.joining("", "", i % 2 == 0 ? " [Pa]" : ""));
            Throwable thrown = catchThrowable(() -> assertThat(
                            Conversion.of(Heading.of(text), Column.PRESSURE, 0).toSi(2, false))
                    .isPositive()
                    .isFinite());
            assertThat(thrown).as(text).matches(error -> error == null || error instanceof InputException);
        }
    }

    private static void assertReads(Column column, String lines) {
        var softly = new SoftAssertions();
        for (String line : lines.lines().toList()) {
            List<String> items = List.of(line.split(" \\| ", -1));
            for (String heading : items.subList(1, items.size())) {
                softly.assertThatCode(() -> assertThat(valueOfTwo(column, heading))
                                .isCloseTo(Double.parseDouble(items.get(0)), withinPercentage(1e-3)))
                        .as(heading)
                        .doesNotThrowAnyException();
            }
        }
        softly.assertAll();
    }

    private static void assertRefuses(Column column, String lines) {
        var softly = new SoftAssertions();
        for (String heading : lines.strip().split(" \\| |\n", -1)) {
            softly.assertThat(String.valueOf(catchThrowable(() -> valueOfTwo(column, heading))))
                    .as(heading)
                    .contains("InputException", '"' + heading + '"', "--column");
        }
        softly.assertAll();
    }

    private static double valueOfTwo(Column column, String heading) {
        return new Header(List.of(heading), List.of("2"))
                .find(List.of(column), Map.of())
                .get(0)
                .orElseThrow()
                .conversion()
                .toSi(2, false);
    }
}
