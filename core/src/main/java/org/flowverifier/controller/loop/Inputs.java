package org.flowverifier.controller.loop;

import java.util.concurrent.TimeUnit;
import org.flowverifier.drivers.Board;
import org.flowverifier.drivers.Gauge;
import org.flowverifier.drivers.Thermometers;

/** Reads the sensors once a cycle, so that the sequence and the interlocks judge the same values. */
final class Inputs {
    // Counted in planned periods, so that a pause of the loop itself is not blamed on a sensor.
    private static final int PRESSURE_STALE_PERIODS = 100;
    private static final long TEMPERATURE_STALE_NS = TimeUnit.SECONDS.toNanos(2);

    private final Gauge gauge;
    private final Thermometers thermometers;
    private final Instrument instrument;
    private final int channelCount;
    private final long periodNs;
    private long pressureAge;
    private long temperatureAge;

    Inputs(Board board, Instrument instrument) {
        this.instrument = instrument;
        channelCount = instrument.channels().size();
        periodNs = instrument.periodNs();
        gauge = board.gauge();
        thermometers = board.thermometers();
    }

    void start(long nowNs) {
        pressureAge = 0;
        temperatureAge = 0;
        gauge.start(nowNs);
        thermometers.start(nowNs);
        instrument.start(nowNs);
    }

    /** How many periods may pass between two reads while no run is under way. */
    int idlePeriods() {
        return instrument.maySkipIdleCycles() ? (int) Math.max(1, gauge.idlePollNs() / periodNs) : 1;
    }

    /**
     * Fills in the sample, and returns whether its pressure is new. A value that has gone stale becomes NaN.
     *
     * @param periods how many periods after the last read this one was planned
     */
    boolean read(long nowNs, int periods, long runStartNs, Sample sample) {
        pressureAge += periods;
        temperatureAge += periods;
        if (gauge.poll(nowNs)) {
            pressureAge = 0;
        } else if (gauge.isConnecting()) {
            // The reading is not new, but the timeout does not run yet.
            pressureAge = 1;
        }
        if (thermometers.poll(nowNs)) {
            temperatureAge = 0;
        }
        sample.timeS = rounded((gauge.timeNs() - runStartNs) / 1e9);
        sample.pressurePa = isPressureStale() || gauge.isUnderRange() ? Double.NaN : rounded(gauge.pressurePa());
        sample.overRange = gauge.isOverRange();
        sample.wallK = isTemperatureStale() ? Double.NaN : rounded(thermometers.meanK());
        sample.wallSpreadK = rounded(thermometers.spreadK());
        instrument.read(nowNs, gauge.timeNs(), sample.channels);
        for (int i = 0; i < channelCount; i++) {
            sample.channels[i] = rounded(sample.channels[i]);
        }
        return pressureAge == 0;
    }

    /** Throws if a sensor has failed, or its readings have stopped. */
    void check() {
        instrument.check();
        if (isPressureStale()) {
            throw new FaultException("stale-data", gauge.staleMessage()).in("pressure converter");
        } else if (isTemperatureStale()) {
            throw new FaultException(
                            "stale-data",
                            "The temperature converter has stopped giving readings. Inspect its power, its clock and its SPI wiring, and the processor's load.")
                    .in("temperature converter");
        } else if (gauge.isUnderRange()) {
            throw new FaultException(
                    "under-range",
                    "The pressure gauge reads far below zero. Inspect its power, its cable and its zero.");
        }
    }

    boolean isPressureStale() {
        return pressureAge > PRESSURE_STALE_PERIODS;
    }

    long missedCount() {
        return gauge.missedCount();
    }

    private boolean isTemperatureStale() {
        return temperatureAge * periodNs > TEMPERATURE_STALE_NS;
    }

    /**
     * Rounds to six decimals, which is below any sensor's noise. A recording then holds the exact values in few digits.
     */
    private static double rounded(double value) {
        return Math.rint(value * 1e6) / 1e6;
    }
}
