package org.flowverifier.controller.campaign;

import java.util.stream.LongStream;

/** Every seed that has ever failed. CI runs them all, and {@code CampaignTest} one for each cause. */
final class RegressionSeeds {
    private RegressionSeeds() {}

    static LongStream all() {
        return LongStream.of(
                5, 26, 70, 103, 123, 125, 128, 231, 298, 310, 316, 434, 444, 484, 495, 576, 615, 626, 649, 780, 792,
                810, 823, 937, 941, 947, 983, 1059, 1077, 1094, 1133, 1259, 1304, 1405, 1449, 1460, 1511, 1569, 1589,
                1591, 1608, 1646, 1678, 1719, 1745, 1857, 1902, 1966, 2026, 2147, 2273, 2297, 2343, 2356, 2474, 2575,
                2578, 2590, 2598, 2625, 2633, 2635, 2681, 2719, 2761, 2781, 2787, 2851, 2873, 2878, 2898, 2960, 2993,
                3246, 3294, 3314, 3637, 4215, 7099);
    }
}
