package org.flowverifier.controller.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import org.flowverifier.metrology.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnChoicesTest {
    @TempDir
    Path folder;

    /** The laws' values are round points of the makers' scales. The PKR's constants are rounded to 0.2 %. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "p              | 2    | 1e-4mbar                         | 0.02",
                "p              | 2    | 10^-4 mbar                       | 0.02",
                "p [mbar]       | 2    | 1e-4                             | 0.02",
                "p / 10^-4      | 2    | mbar                             | 0.02",
                "p / 10^-4 mbar | 2    | mbar                             | 0.02",
                "p x10^3 [Pa]   | 2    | 1000Pa                           | 2000",
                "p (1000 Torr)  | 2    | 1Torr                            | 266.64",
                "p [Torr]       | 2    | mbar                             | 200",
                "U (mV)         | 2000 | 1Torr/10V                        | 26.664",
                "CDG 0-10V      | 2    | 1Torr/10V                        | 26.664",
                "U (V)          | 5    | pkr                              | 0.1012",
                "log out (mV)   | 5500 | TPR                              | 100",
                "U              | 4    | apg100                           | 1",
                "U              | 5    | cvm201                           | 133.32",
                "U              | 6    | mks910-torr                      | 133.32",
                "U              | 6    | mks910-pa                        | 100",
                "U              | 7.2  | mks937                           | 133.32",
                "U              | 3    | 10^(2*V - 5) Pa, 1..9 V          | 10",
                "U              | 7.429| 10^((V-6.143)/1.286)mbar,2..10V  | 1000"
            })
    void takesAUnitAFactorOrALaw(String heading, String reading, String scale, double pascals) throws IOException {
        String text = "t_s," + heading + "~1," + reading + "~2," + reading;
        assertThat(Tables.read(folder, Tables.RISE, text, "pressure=2:" + scale).column(1)[0])
                .isCloseTo(pascals, withinPercentage(0.05));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "p / 10^-4 mbar | Torr                  | has a scale",
                "p / 10^-4 mbar | 10                    | has a scale",
                "p [psig]       | psi                   | absolute",
                "p x10^3        | Pa                    | may multiply",
                "p              | 0mbar                 | above zero",
                "p              | 1e-4                  | needs a unit of pressure",
                "U              | pkz                   | pkr",
                "U              | gp275                 | S-curve",
                "U              | 10^(V-6)mbar          | between which it holds",
                "U              | 10^(V/0-6)mbar,1..9V  | between which it holds",
                "U (mV)         | pkr                   | every reading is outside"
            })
    void refusesAnAmbiguousChoice(String heading, String scale, String complaint) {
        assertThatThrownBy(() -> Tables.read(folder, Tables.RISE, "t_s," + heading + "~1,2~2,3", "pressure=2:" + scale))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void aVoltageOutsideTheLawsRangeIsNoPressure() throws IOException {
        Tables read = Tables.read(folder, Tables.RISE, "t_s,U_V~1,0.3~2,1.8~3,1.9~4,8.5~5,8.7~6,9.9", "pressure=U:pkr");
        assertThat(read.column(0)).containsExactly(3, 4);
        assertThat(read.warnings()).hasSize(2).anyMatch(warning -> warning.endsWith("range of its law: 4."));
    }

    @Test
    void offersEachRepeatByNameAndNotItsUncertainty() throws IOException {
        String text =
                "#t[s]\tdt[s]\tp1[Pa]\tdp1[Pa]\tp2[Pa]\tu(p2) [Pa]\tp3[Pa]\tdp[Pa]~0\t0\t1\t9\t2\t9\t3\t9~5\t1\t4\t9\t5\t9\t6\t9";
        assertThatThrownBy(() -> Tables.read(folder, Tables.RISE, text))
                .hasMessageEndingWith("--column pressure=p1, --column pressure=p2 or --column pressure=p3.");
        assertThat(Tables.read(folder, Tables.RISE, text, "pressure=p2").column(1))
                .containsExactly(2, 5);
    }

    @Test
    void leavesOutRepeatedRowsButNotASecondRun() throws IOException {
        Tables read = Tables.read(folder, Tables.RISE, "t_s,p_Pa~1,5~1,5~2,6~3,7~2,6~3,7~4,8~4,8");
        assertThat(read.column(1)).containsExactly(5, 6, 7, 8);
        assertThat(read.warnings()).singleElement().asString().endsWith("repeat an earlier row: 4.");
        assertThatThrownBy(() -> Tables.read(folder, Tables.RISE, "t_s,p_Pa~1,5~2,6~3,7~1,5~2,6.1"))
                .hasMessageContaining("line 6: the time does not move forward");
        assertThatThrownBy(() -> Tables.read(folder, Tables.RISE, "t_s,p_Pa~1,5~2,6~2,7"))
                .hasMessageContaining("the same time");
    }
}
