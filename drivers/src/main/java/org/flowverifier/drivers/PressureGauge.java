package org.flowverifier.drivers;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.flowverifier.drivers.internal.GaugeConnector;
import org.flowverifier.drivers.internal.SensorChannel;

/** A gauge with a voltage output, on AIN0 and AIN1 of a converter of its own, read 100 times a second. */
public final class PressureGauge implements Gauge {
    private static final long PERIOD_NS = TimeUnit.MILLISECONDS.toNanos(10);
    /**
     * Three readings in a row then fall in the three different milliseconds of this interval. So their mean time is known as
     * well as with a poll in every millisecond, which is not so for an interval of 2, 4 or 5 ms.
     */
    private static final long IDLE_POLL_NS = TimeUnit.MILLISECONDS.toNanos(3);

    private static final int SINC1 = 0x00;
    private static final int BYPASSED_AT_100_SPS = 0x87;
    private static final int AIN0_LESS_AIN1 = 0x01;

    private final Ads1263 converter;
    private final GaugeCalibration calibration;
    private final SensorChannel channel = new SensorChannel();
    private ConversionClock clock = new ConversionClock(PERIOD_NS);
    private long polledNs;
    private long missedCount;
    private double pressurePa = Double.NaN;

    PressureGauge(Ads1263 converter, GaugeCalibration calibration) {
        this.converter = converter;
        this.calibration = calibration;
    }

    /** Opens the converter on the board's gauge connector. */
    public static PressureGauge open(GaugeConnector connector, GaugeCalibration calibration) {
        return new PressureGauge(Ads1263.forPressure(connector), calibration);
    }

    @Override
    public void start(long nowNs) {
        pressurePa = Double.NaN;
        clock = new ConversionClock(PERIOD_NS);
        polledNs = nowNs;
        converter.reset();
        converter.write(Ads1263.MODE1, SINC1);
        converter.write(Ads1263.MODE2, BYPASSED_AT_100_SPS);
        converter.write(Ads1263.INPMUX, AIN0_LESS_AIN1);
        converter.start(nowNs, 3 * PERIOD_NS);
    }

    @Override
    public boolean poll(long nowNs) {
        long sinceLastPollNs = nowNs - polledNs;
        polledNs = nowNs;
        // After the loop has stalled, the time of the chip's result is unknown, so the result is dropped.
        if (!converter.poll(nowNs) || sinceLastPollNs > PERIOD_NS / 2) {
            return false;
        }
        missedCount += clock.observe(nowNs - sinceLastPollNs / 2);
        pressurePa = channel.correct(calibration.pressurePa(converter.ratio() * GaugeCalibration.REFERENCE_V), nowNs);
        return true;
    }

    @Override
    public long idlePollNs() {
        return IDLE_POLL_NS;
    }

    @Override
    public double pressurePa() {
        return pressurePa;
    }

    @Override
    public long timeNs() {
        return clock.timeNs();
    }

    @Override
    public long missedCount() {
        return missedCount;
    }

    @Override
    public boolean isOverRange() {
        return pressurePa > calibration.fullScalePa() || (!Double.isNaN(pressurePa) && converter.ratio() > 0.9999);
    }

    @Override
    public String staleMessage() {
        return Ads1263.PRESSURE_STALE;
    }

    @Override
    public String selfTestMessage() {
        return Ads1263.HEALTHY;
    }

    @Override
    public boolean isUnderRange() {
        return calibration.isFarBelowZero(pressurePa);
    }

    @Override
    public List<SensorChannel> channels() {
        return List.of(channel);
    }
}
