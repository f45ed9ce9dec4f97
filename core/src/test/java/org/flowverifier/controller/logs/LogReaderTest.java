package org.flowverifier.controller.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.zip.GZIPOutputStream;
import org.flowverifier.metrology.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogReaderTest {
    private static final String HEADER = "time_s,pressure_Pa,wall_temperature_K~";

    private static final List<Column> WANTED = List.of(Column.TIME, Column.PRESSURE, Column.WALL);

    @TempDir
    Path folder;

    private final List<LogReader.Row> rows = new ArrayList<>();

    /** A tilde stands for a line's end. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                HEADER + "1.5,200.5,298.15~3,400,298.15",
                "Prüfstand 3, Lauf 12~~Zeit [s];Druck [mbar];Temperatur [°C]~1,5;2,005;25,0~3;4;25~;;~",
                "Volume;375,55;0,04~Length;3,66;0,1~Bore;11,4;0,1~t;p;T~s;Pa;K~Smp;Smp;Smp~1,5;200,5;298,15~3;400;298,15",
                "t_s,p_Pa,T_K~# one, more, thing~1.5,200.5,298.15~3,400,298.15",
                "sep=,~\"T (degC)\", \"P / kPa\",t/ms,note~25,0.2005,1500,\"a, b\"~25,4E-1,3000,~",
                "# logger 7~# time_min\tp_hPa\twall_K~0.025\t2.005\t298.15\t~# pause~0.05\t4\t298.15\t~"
            })
    void readsTheSameValuesFromEachForm(String text) throws IOException {
        for (String ending : List.of("\n", "\r\n", "\r")) {
            for (String charset : List.of("UTF-8", "UTF-16", "windows-1252")) {
                rows.clear();
                Path file = Files.writeString(
                        folder.resolve("log.csv"), text.replace("~", ending), Charset.forName(charset));
                assertThat(LogReader.read(LogSource.of(file), WANTED, rows::add).warnings())
                        .isEmpty();
                assertThat(rows.stream()
                                .flatMapToDouble(row -> DoubleStream.of(row.value(0), row.value(1), row.value(2)))
                                .toArray())
                        .containsExactly(new double[] {1.5, 200.5, 298.15, 3, 400, 298.15}, within(1e-9));
            }
        }
    }

    @Test
    void namesAPackedFileThatIsCutShortLongAfterItsHeader() throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var text = new OutputStreamWriter(new GZIPOutputStream(packed), StandardCharsets.UTF_8)) {
            text.write(HEADER.replace('~', '\n'));
            for (int row = 0; row < 60_000; row++) {
                text.write(row + ",200.5,298.15\n");
            }
        }
        Path file = Files.write(folder.resolve("log.csv.gz"), Arrays.copyOf(packed.toByteArray(), packed.size() - 100));

        assertThatThrownBy(() -> LogReader.read(LogSource.of(file), WANTED, rows::add))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("log.csv.gz: it is cut short");
    }

    @Test
    void leavesOutAndCountsRowsThatLackAReading() throws IOException {
        assertThat(read(HEADER + "1,2,300~2,,300~3,NaN,300~4,5,300~5,6").warnings())
                .singleElement()
                .asString()
                .endsWith("3.");
        assertThat(rows).extracting(row -> row.value(0)).containsExactly(1.0, 4.0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time_s,pressure,wall_K~1,2,3        | no column has a unit of pressure",
                "t_s,p1_Pa,p2_Pa,wall_K~1,2,3,4      | both \"p1_Pa\" and \"p2_Pa\"",
                HEADER + "1,2,3~2,2,3~1,4,3          | line 4: the time does not move forward",
                HEADER + "1,2,3~2,over,3             | line 3: \"over\" in the column \"pressure_Pa\"",
                HEADER + "1,5,2,5,300,1              | 6 cells under 3 headings",
                HEADER + "1,9.9e37,300               | overload",
                "t_s;p_Pa;T_K~13;6.323;300~23;12.450;300 | decimals or thousands",
                "t_s,p_Pa,Wall,Gauge (°C)~1,2,3,4 | wall's column has no unit",
                "t_s;p_Pa;T_K~1,5;1.234;300          | mixes decimal commas",
                HEADER + "                           | there is no data",
                "1,2,3~4,5,6                         | unit of time"
            })
    void namesWhatIsWrong(String text, String complaint) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(InputException.class).hasMessageContaining(complaint);
    }

    @Test
    void holdsASlowThermometerPastAFooterAndPrefersAClockToACounter() throws IOException {
        assertThat(
                        read("When,Pump (h),p_Pa,T_K~10:00:00:100,7,1,300~10:00:01:100,7,2,~10:00:02:100,7,#VALUE!,301~Average,7,2,300")
                                .warnings())
                .hasSize(2);
        assertThat(rows)
                .extracting(row -> Math.round(row.value(0) + row.value(2)))
                .containsExactly(300L, 301L);
    }

    @Test
    void refusesAnEndlessLine() {
        assertThatThrownBy(() -> read(HEADER + "1,2,3~" + "9".repeat(200_000)))
                .hasMessageContaining("more than 65536 characters");
    }

    private LogReader.Summary read(String text) throws IOException {
        return LogReader.read(
                LogSource.of(Files.writeString(folder.resolve("log.csv"), text.replace('~', '\n'))), WANTED, rows::add);
    }
}
