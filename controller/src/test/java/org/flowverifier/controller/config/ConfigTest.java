package org.flowverifier.controller.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.flowverifier.controller.Rigs;
import org.flowverifier.metrology.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
    @TempDir
    Path folder;

    @Test
    void defaultsSuitTheReferenceHardware() {
        Config config = Rigs.config(Rigs.BARE_TUBE);
        assertThat(config.gauge().calibration().fullScalePa()).isCloseTo(132e3, within(1e-6));
        assertThat(config.rateOfRise().maxLeakShare()).isEqualTo(0.02);
        assertThat(config.rateOfRise().hasPartition()).isFalse();
        assertThat(config.mqtt().broker()).isEmpty();
    }

    @Test
    void theExamplesAreSound() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("../deploy"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".toml")).map(Config::read))
                    .isNotEmpty()
                    .allMatch(config -> config.rig().warnings().isEmpty());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "lenght = '3 m'                                | line 6, rate_of_rise.lenght: unknown key. Did you mean length?",
                "[mqt]                                         | Did you mean mqtt?",
                "leak = '3 kPa'                                | rate_of_rise.leak: \"3 kPa\" is a pressure",
                "max_leak = 2                                  | must be a number and its unit",
                "max_leak = 2 %                                | not valid TOML",
                "base_pressure = '100 kPa'                     | half of max_pressure",
                "vessel = 'drum'                               | must be \"tube\"",
                "[service];id = 'a/#'                          | MQTT topic",
                "[mqtt];broker = 'ftp://b'                     | tcp://",
                "[mqtt];broker = 'tcp://b:99999'               | tcp://",
                "[pressure_gauge];gain = nan                   | from 0.8 to 1.2",
                "[pressure_gauge];divider = 2                  | 2.5 V",
                "[pressure_gauge];uncertainty = '-1 %'         | from 0 % to 10 %",
                "[thermometer];sensors = []                    | from 1 to 4",
                "[[thermometer.sensors]];r = '100 ohm'         | Did you mean",
                "[[mqtt]]                                      | must be a section"
            })
    void namesWhatIsWrong(String lines, String complaint) {
        assertThatThrownBy(() -> Rigs.config(Rigs.BARE_TUBE, lines.replace(';', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void aVolumeIsNeverTakenAsExact() {
        RateOfRiseConfig rig = Rigs.config(Rigs.BARE_TUBE.replace("(4)", "")).rateOfRise();
        assertThat(rig.vessel(false).volumeM3().relativeUncertainty()).isCloseTo(1e-3, within(1e-12));
        assertThat(rig.warnings()).singleElement().asString().contains("0.1 %");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false", "windows-1252, false"})
    void readsTheSameHoweverItWasSaved(String charset, boolean marked) throws IOException {
        String text = (marked ? "\uFEFF" : "") + Rigs.BARE_TUBE
                + "[thermometer]\nuncertainty = '0.02 °C'\n[service]\nstate_directory = 'state'";
        Config config = Config.read(
                Files.writeString(folder.resolve("rig.toml"), text.replace("\n", "\r\n"), Charset.forName(charset)));
        assertThat(config.thermometer().uncertaintyK()).isEqualTo(0.02);
        assertThat(config.service().stateDirectory()).isEqualTo(folder.resolve("state"));
    }

    @Test
    void refusesPastItsLimits() throws IOException {
        Path big = Files.writeString(folder.resolve("big.toml"), "#".repeat(300_000));
        assertThatThrownBy(() -> Config.read(big)).hasMessageContaining("longer than");
        assertThatThrownBy(() -> Rigs.config("a = " + "[".repeat(100_000))).isInstanceOf(InputException.class);
    }
}
