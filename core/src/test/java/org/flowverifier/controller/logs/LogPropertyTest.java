package org.flowverifier.controller.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.flowverifier.metrology.InputException;

class LogPropertyTest {
    private static final List<Column> WANTED = List.of(Column.TIME, Column.PRESSURE, Column.WALL);

    /** Every mix of the ways in which a table is saved. */
    @Property(seed = "5", tries = 400)
    void anyFormGivesTheSameReadings(@ForAll long seed) throws IOException {
        var random = new Random(seed);
        String separator = pick(random, ",", ";", "\t", " ", "   ", ", ");
        boolean comma = !separator.contains(",") && random.nextBoolean();
        String unit = pick(random, "Pa", "mbar", "kPa", "Torr", "mb");
        double scale = Map.of("Pa", 1.0, "mbar", 100.0, "mb", 100.0, "kPa", 1e3, "Torr", 101_325.0 / 760)
                .get(unit);
        String clock = pick(random, "s", "ms", "epoch", "iso", "clock");
        boolean counted = clock.endsWith("s");
        String form = pick(random, "%s_%s", "%s (%s)", "%s[%s]", "%s / %s", counted ? "row" : "%s(%s)");
        List<String> names = List.of("Time", "p1", "Temp", "Valve");
        List<String> units = List.of(counted ? clock : "", unit, "°C", form.equals("row") ? "-" : "");
        String header = IntStream.range(0, 4)
                .mapToObj(i -> form.equals("row") || units.get(i).isEmpty()
                        ? names.get(i)
                        : form.formatted(names.get(i), units.get(i)))
                .collect(Collectors.joining(
                        separator,
                        pick(random, "", "# "),
                        form.equals("row") ? "\n" + String.join(separator, units) : ""));
        var text = new StringBuilder(
                        pick(random, "", "Run 12, bench 3\n\n", "# started 2026-03-04\n", "Date;04.03.2026;10:15\n"))
                .append(header)
                .append('\n');
        for (int i = 0; i < 8; i++) {
            LocalDateTime when = LocalDateTime.parse("2026-02-28T23:59:58").plusNanos(i * 500_000_000L);
            String time = switch (clock) {
                case "s" -> Double.toString(i / 2.0);
                case "ms" -> Integer.toString(500 * i);
                case "epoch" -> Long.toString(when.toInstant(ZoneOffset.UTC).toEpochMilli());
                default ->
                    DateTimeFormatter.ofPattern(clock.equals("iso") ? "yyyy-MM-dd HH:mm:ss.SSS" : "HH:mm:ss.S")
                            .format(when);
            };
            text.append(Stream.of(time, Double.toString((200 + 37.5 * i) / scale), "22.5", "1")
                            .map(cell -> comma ? cell.replace('.', ',') : cell)
                            .collect(Collectors.joining(separator)))
                    .append('\n');
        }
        String charset = pick(random, "UTF-8", "UTF-16", "UTF-16LE", "windows-1252");
        List<LogReader.Row> rows =
                read(text.toString().replace("\n", pick(random, "\n", "\r\n", "\r")), Charset.forName(charset));
        assertThat(rows.stream()
                        .flatMapToDouble(row -> DoubleStream.of(row.value(0), row.value(1), row.value(2)))
                        .toArray())
                .as("%s", text)
                .containsExactly(
                        IntStream.range(0, 8)
                                .boxed()
                                .flatMapToDouble(i -> DoubleStream.of(i / 2.0, 200 + 37.5 * i, 295.65))
                                .toArray(),
                        within(1e-6));
    }

    @Property(seed = "6", tries = 500)
    void anyTextIsReadOrRefused(@ForAll("scraps") List<String> scraps) throws IOException {
        try {
            assertThat(read("t_s,p_Pa,T_K\n".repeat(scraps.size() % 2) + String.join("", scraps), UTF_8))
                    .isNotEmpty()
                    .allMatch(row -> Double.isFinite(row.value(0) + row.value(1) + row.value(2)));
        } catch (InputException refusal) {
            assertThat(refusal.getMessage()).endsWith(".");
        }
    }

    @Provide
    Arbitrary<List<String>> scraps() {
        return Arbitraries.of(
                        "1,2,3\n",
                        "4,5,6\n",
                        ",",
                        ";",
                        " ",
                        "\n",
                        "\r",
                        "\"",
                        "#",
                        "1",
                        "2.5",
                        "1e999",
                        "23:59",
                        "99:99:99",
                        "2026-13-45 ",
                        "1/2/3 1:2:3+99",
                        "NaN",
                        "sep=",
                        "[Pa]",
                        "(",
                        "s",
                        "\t",
                        "\0")
                .list()
                .ofMaxSize(30);
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static List<LogReader.Row> read(String text, Charset charset) throws IOException {
        Path file = Files.writeString(Files.createTempFile("log", ".csv"), text, charset);
        try {
            List<LogReader.Row> rows = new ArrayList<>();
            LogReader.read(LogSource.of(file), WANTED, rows::add);
            return rows;
        } catch (InputException refusal) {
            throw refusal.at(text);
        } finally {
            Files.delete(file);
        }
    }
}
