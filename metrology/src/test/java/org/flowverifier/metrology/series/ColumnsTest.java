package org.flowverifier.metrology.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ColumnsTest {
    private final Columns rows = Columns.of(new double[] {0, 1, 2, 3, 4, 5, 6}, new double[] {0, 1, 4, 9, 16, 25, 36});

    @Test
    void selectsRowsBetweenTwoTimesWithBothEndsIncluded() {
        assertThat(rows.between(2, 4).column(1)).containsExactly(4, 9, 16);
        assertThat(rows.between(1.5, 3.5).column(1)).containsExactly(4, 9);
        assertThat(rows.between(2, 4).durationS()).isEqualTo(2);
        assertThat(rows.between(5, 1).size()).isZero();
    }

    @Test
    void dropsRowsFromATimeOnAndGrowsAgain() {
        rows.dropFrom(3);
        rows.add(10, 7);
        assertThat(rows.column(0)).containsExactly(0, 1, 2, 10);
        assertThat(rows.mean(1)).isEqualTo(3);
    }

    @Test
    void condensesIntoEqualBlocksAndLeavesOutTheOldestRemainder() {
        assertThat(rows.condensed(4).column(0)).containsExactly(1.5, 3.5, 5.5);
        assertThat(rows.condensed(4).column(1)).containsExactly(2.5, 12.5, 30.5);
        assertThat(rows.condensed(7).column(1)).containsExactly(rows.column(1));
    }

    @Test
    void noBinReachesAcrossAGap() {
        Columns bins = Columns.of(new double[] {0, 1, 2, 3, 4, 99, 100}, new double[] {1, 2, 3, 4, 5, 10, 20})
                .binned(4);
        assertThat(bins.column(0)).containsExactly(2, 99.5);
        assertThat(bins.column(1)).containsExactly(3, 15);
    }

    /** The means of pairs of points on a line lie on the same line. */
    @Test
    void averagesPairsPastHalfAMillionRowsAndKeepsALine() {
        var line = new Columns(2);
        for (int i = 0; i < 600_000; i++) {
            line.add(i, 3.0 * i + 7);
        }
        assertThat(line.size()).isEqualTo(300_000);
        assertThat(IntStream.range(0, line.size())
                        .filter(i -> line.timeS(i) != 2 * i + 0.5 || line.get(1, i) != 6 * i + 8.5)
                        .count())
                .isZero();
    }

    /** A part this long shares its source's arrays. */
    @Test
    void aLongPartAndItsSourceDoNotChangeEachOther() {
        var source = new Columns(2, 60_000);
        IntStream.range(0, 50_000).forEach(i -> source.add(i, 2 * i));
        Columns part = source.between(1000, 40_999);
        Columns grown = source.between(1000, 40_999);

        grown.add(99_000, -1);
        assertThat(source.get(1, 41_000)).isEqualTo(82_000);
        source.dropFrom(2000);
        IntStream.range(2000, 70_000).forEach(i -> source.add(i, 0));

        assertThat(part.column(1))
                .isEqualTo(IntStream.range(1000, 41_000).mapToDouble(i -> 2 * i).toArray());
        assertThat(part.mean(1)).isEqualTo(41_999);
        assertThat(part.between(2000, 2001).column(1)).containsExactly(4000, 4002);
        assertThat(part.condensed(2).column(0)).containsExactly(10_999.5, 30_999.5);
        assertThat(part.binned(1).get(0, 0)).isEqualTo(20_999);
        assertThat(grown.between(40_999, 99_000).column(1)).containsExactly(81_998, -1);
    }

    @Test
    void averagingAtTheRowLimitLeavesAnEarlierPartAsItWas() {
        var source = new Columns(1, 60_000);
        IntStream.range(0, 59_999).forEach(source::add);
        Columns part = source.between(0, 40_000);

        source.add(59_999);

        assertThat(source.size()).isEqualTo(30_000);
        assertThat(source.timeS(1)).isEqualTo(2.5);
        assertThat(part.timeS(1)).isEqualTo(1);
    }
}
