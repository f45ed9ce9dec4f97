package org.flowverifier.controller.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A bar stands for the separator. */
class LabViewTest {
    private static final String FILE = "LabVIEW Measurement|~Writer_Version|2~Reader_Version|2~Date|2026/03/14~"
            + "Time|08:00:00.5~***End_of_Header***|~|~";
    private static final List<Column> WITH_WALL = List.of(Column.TIME, Column.PRESSURE, Column.WALL);

    @TempDir
    Path folder;

    @Test
    void readsOneXColumnWithEitherSeparatorAndDecimalMark() throws IOException {
        String text =
                FILE + segment("09:00:00", "0", "1.000000", 1) + "0.000000|2.000000|valve shut~0.750000|2.500000~";
        for (String form : List.of(
                text.replace('|', '\t'),
                text.replace('|', ','),
                text.replace('|', '\t').replace('.', ','))) {
            Tables read = Tables.read(folder, Tables.RISE, form);
            assertThat(read.column(0)).containsExactly(0, 0.75);
            assertThat(read.column(1)).containsExactly(200, 250);
            assertThat(read.warnings()).isEmpty();
        }
    }

    @Test
    void countsTheTimeWhereThereIsNoXColumn() throws IOException {
        assertThat(read(segment("09:00:00", "1.0E+1", "0.250000", 2) + "|2~|3~|4~")
                        .column(0))
                .containsExactly(10, 10.25, 10.5);
        assertThat(read(segment("09:00:00", "0", "0.000977", 2) + "|2~|3~").warnings())
                .singleElement()
                .asString()
                .contains("0.051 %");
        assertThatThrownBy(() -> read(segment("09:00:00", "0", "1.000000", 1) + "|2~|3~"))
                .hasMessageContaining("LabVIEW's default");
    }

    @Test
    void joinsSegmentsByTheirXValuesOrElseByTheirClocks() throws IOException {
        String first = segment("09:00:59.2500000000000000001", "0", "0.5", 2) + "|2~|3~|~"
                + "***Start_Special***~Packet_Notes~7|7~***End_Special***~";
        assertThat(read(first + segment("09:00:59.25", "1", "0.5", 2) + "|4~|5~")
                        .column(0))
                .containsExactly(0, 0.5, 1, 1.5);
        assertThat(read(first + segment("09:01:09", "1", "0.5", 2) + "|4~").warnings())
                .singleElement()
                .asString()
                .contains("disagree");
        assertThat(read(first + segment("09:01:02.5", "0", "0.5", 2) + "0|4~0.5|5~")
                        .column(0))
                .containsExactly(new double[] {0, 0.5, 3.25, 3.75}, within(1e-9));
        assertThatThrownBy(() -> read(first + segment("09:01:02", "1", "0.5", 2).replace("mbar", "Torr") + "|4~"))
                .hasMessageContaining("other channels or units");
    }

    @Test
    void takesEachChannelsOwnXColumn() throws IOException {
        String text = (FILE + "Channels|2~Y_Unit_Label|Deg C||Pascals|~Delta_X|2||1|~***End_of_Header***~"
                        + "X_Value|Wall|X_Value|Vessel|Comment~0|20|0|5~2|21|1|6~||2|7~")
                .replace('|', '\t');
        Tables read = Tables.read(folder, Tables.RISE, text);
        assertThat(read.column(0)).containsExactly(0, 1, 2);
        assertThat(read.column(1)).containsExactly(5, 6, 7);
        assertThatThrownBy(() -> Tables.read(folder, WITH_WALL, text)).hasMessageContaining("different times");
        assertThat(Tables.read(folder, WITH_WALL, text.replace("~2\t21", "~1\t21"))
                        .column(2))
                .containsExactly(new double[] {293.15, 294.15, 294.15}, within(1e-9));
    }

    @Test
    void aFileOfHeadersHasNoData() {
        assertThatThrownBy(() -> read(segment("09:00:00", "0", "1", 0))).hasMessageContaining("no data");
    }

    private Tables read(String segments) throws IOException {
        return Tables.read(folder, Tables.RISE, (FILE + segments).replace('|', '\t'));
    }

    private static String segment(String time, String x0, String deltaX, int samples) {
        return "Channels|1|~Samples|" + samples + "|~Date|2026/03/14|~Time|" + time + "|~Y_Unit_Label|mbar|~"
                + "X_Dimension|Time|~X0|" + x0 + "|~Delta_X|" + deltaX
                + "|~***End_of_Header***||~X_Value|Vessel|Comment~";
    }
}
