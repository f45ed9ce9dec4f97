package org.flowverifier.controller.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.flowverifier.controller.Rigs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigReferenceTest {
    /** Between them the rigs have every section. One that they lack shows as a section with no keys. */
    private static final String COMMON = """
            [[gas]]
            name = "TMS"
            molar_mass = "88.22 g/mol"
            boiling_point = "26.6 °C"
            [[mfc]]
            name = "A"
            serial = "1"
            gas = "N2"
            full_scale = "200 sccm"
            tolerance_of_reading = "1 %"
            [[records.standard]]
            name = "Gauge"
            [thermometer]
            sensors = [{r0 = "100 ohm"}]
            """;

    private static final Pattern QUOTED = Pattern.compile("`\\[*([a-z0-9_.]+)]*`");

    @Test
    void theManualHasExactlyTheKeysThatAreAccepted(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("cfd.csv"), "flow_sccm,temperature_rise_K\n10,0.1\n100,1\n1000,5\n");
        Map<String, Set<String>> accepted = new TreeMap<>();
        for (String rig : List.of(
                Rigs.CHAMBER
                        + "temperature_rise = 'table'\ntemperature_table = [{gas = 'N2', file = 'cfd.csv', columns = ['flow=1:sccm', 'rise=2:K']}]\n",
                Rigs.PISTON + "[[pressure_gauge.range]]\nfull_scale = '160 kPa'\n",
                Rigs.TUBE,
                Rigs.TUBE + "[pressure_gauge]\nmake = 'inficon-cdg'\nport = '/dev/ttyUSB0'\n",
                Rigs.TANK)) {
            Config.parse(rig + COMMON, folder, accepted);
        }

        assertThat(documented()).isEqualTo(accepted);
    }

    /** A heading names its sections, and the first cell of each row below it their keys. A section is a key of its parent. */
    private static Map<String, Set<String>> documented() throws IOException {
        Map<String, Set<String>> keys = new TreeMap<>();
        List<String> sections = List.of();
        for (String line : Files.readAllLines(Path.of("../docs/config.md"))) {
            if (line.startsWith("#")) {
                sections = quoted(line);
                for (String section : sections) {
                    int nameAt = section.lastIndexOf('.') + 1;
                    keys.computeIfAbsent(section.substring(0, nameAt), unused -> new TreeSet<>())
                            .add(section.substring(nameAt));
                }
            } else if (line.startsWith("| `")) {
                sections.forEach(section -> keys.computeIfAbsent(section + ".", unused -> new TreeSet<>())
                        .addAll(quoted(line.split("\\|")[1])));
            }
        }
        return keys;
    }

    private static List<String> quoted(String text) {
        return QUOTED.matcher(text).results().map(found -> found.group(1)).toList();
    }
}
