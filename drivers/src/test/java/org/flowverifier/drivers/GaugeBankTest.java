package org.flowverifier.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Three ranges and a differential gauge, each 2 V at full scale, on the input pairs AIN0/1, AIN2/3, AIN4/5 and AIN8/9. */
class GaugeBankTest {
    private static final List<GaugeCalibration> RANGES = List.of(gauge(100), gauge(1000), gauge(10_000));
    private static final Map<Integer, Double> FULL_SCALES_BY_MUX = Map.of(0x01, 100.0, 0x23, 1000.0, 0x45, 10_000.0);

    private final FakeAds1263 chip = new FakeAds1263();
    private final GaugeBank bank = new GaugeBank(chip.driver("pressure"), RANGES, gauge(50));

    @BeforeEach
    void start() {
        bank.start(0);
    }

    @Test
    void itStartsOnTheHighestRangeAndThenTakesTheLowestThatFits() {
        assertThat(Arrays.copyOfRange(chip.registers, 0x04, 0x07)).containsExactly(0x80, 0x84, 0x45);
        assertThat(rangesAt(50, 50)).containsExactly(2, 0);
    }

    @Test
    void aReadingPairsThePressureWithTheDifference() {
        read(700, -12);

        assertThat(bank.pressurePa()).isCloseTo(700, within(1e-4));
        assertThat(bank.differencePa()).isCloseTo(-12, within(1e-6));
    }

    @Test
    void theRangeGoesUpAbove99Point5PercentAndComesBackBelow98() {
        rangesAt(50);

        assertThat(rangesAt(99.4, 99.6, 98.1, 98.1, 97.9, 97.9)).containsExactly(0, 1, 1, 1, 1, 0);
    }

    @Test
    void aSuddenRiseIsNeverReadOnASaturatedRange() {
        rangesAt(50, 50);

        assertThat(rangesAt(5000)).containsExactly(2);
        assertThat(bank.pressurePa()).isCloseTo(5000, within(1e-4));
    }

    @Test
    void aHeldRangeIsLeftOnlyPastItsFullScale() {
        rangesAt(500);
        bank.holdRange(true);

        assertThat(rangesAt(50, 50, 999, 1001)).containsExactly(1, 1, 1, 2);
    }

    @ParameterizedTest
    @CsvSource({"10100, true, false", "9900, false, false", "-190, false, false", "-210, false, true"})
    void theHighestRangeHasLimits(double pressurePa, boolean over, boolean under) {
        read(pressurePa, 0);

        assertThat(List.of(bank.isOverRange(), bank.isUnderRange())).containsExactly(over, under);
    }

    @ParameterizedTest
    @CsvSource({"49.7, false", "49.8, true", "-49.8, true"})
    void theDifferenceSaturatesEitherWay(double differencePa, boolean saturated) {
        read(500, differencePa);

        assertThat(bank.isDifferenceSaturated()).isEqualTo(saturated);
    }

    @Test
    void onRequestAReadingIncludesTheNextHigherRange() {
        rangesAt(500);
        bank.readNeighbour(true);
        List<Integer> selected = new ArrayList<>();
        List<Boolean> complete = new ArrayList<>();
        for (double volts : new double[] {1.0, 0.101, -0.4}) {
            selected.add(chip.registers[0x06]);
            chip.convert(volts / 2.5);
            complete.add(bank.poll(0));
        }

        assertThat(selected).containsExactly(0x23, 0x45, 0x89);
        assertThat(complete).containsExactly(false, false, true);
        assertThat(new double[] {bank.pressurePa(), bank.neighbourPa(), bank.differencePa()})
                .containsExactly(new double[] {500, 505, -10}, within(1e-4));

        bank.readNeighbour(false);
        read(500, 0);
        assertThat(bank.neighbourPa()).isNaN();
    }

    @Test
    void theHighestRangeHasNoNeighbour() {
        bank.readNeighbour(true);
        read(5000, 3);

        assertThat(bank.neighbourPa()).isNaN();
        assertThat(bank.differencePa()).isCloseTo(3, within(1e-6));
    }

    private List<Integer> rangesAt(double... pressuresPa) {
        List<Integer> ranges = new ArrayList<>();
        for (double pressurePa : pressuresPa) {
            read(pressurePa, 0);
            ranges.add(bank.range());
        }
        return ranges;
    }

    /** Answers with the selected gauge's voltage until there is a reading. */
    private void read(double pressurePa, double differencePa) {
        for (int conversions = 0; conversions <= RANGES.size(); conversions++) {
            int mux = chip.registers[0x06];
            double share = mux == 0x89 ? differencePa / 50 : pressurePa / FULL_SCALES_BY_MUX.get(mux);
            chip.convert(Math.min(1.1, share) * 2 / 2.5);
            if (bank.poll(0)) {
                return;
            }
        }
        throw new AssertionError("The bank gave no reading");
    }

    private static GaugeCalibration gauge(double fullScalePa) {
        return new GaugeCalibration(fullScalePa, 10, 5, 0, 1, 0);
    }
}
