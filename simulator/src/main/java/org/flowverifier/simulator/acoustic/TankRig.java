package org.flowverifier.simulator.acoustic;

import java.util.List;

/**
 * The true properties of a simulated tank.
 *
 * @param lengthM 0 for a sphere
 * @param gasOffsetK how much warmer than the wall the gas starts
 * @param leakMolPerS outward, at the starting pressure
 * @param regulated otherwise the flow falls with the pressure, as through a bare nozzle
 * @param plumeK how much colder a plume under the port becomes during a flow
 */
public record TankRig(
        double volumeM3,
        double radiusM,
        double lengthM,
        double shellHz,
        List<Mode> modes,
        double startPa,
        double wallK,
        double gasOffsetK,
        double leakMolPerS,
        boolean regulated,
        double plumeK,
        double gaugeResponseS,
        double pressureNoisePa,
        Sound sound,
        long seed) {

    /** A mode. Its index is 0 unless it is a longitudinal one; its gain and phase are the transducers'. */
    public record Mode(
            int index, double wavenumberPerM, double gain, double phaseRad, double portShift, List<Double> shell) {}

    /**
     * The audio path.
     *
     * @param transducerDelayS a delay of the speaker that the loopback does not see
     * @param dropoutPeriodS the time between underruns, each of which adds 7 ms of latency
     * @param deafFromS when the microphone dies
     */
    public record Sound(
            double latencyS,
            double transducerDelayS,
            double humHz,
            double hum,
            double dropoutPeriodS,
            double deafFromS) {}
}
