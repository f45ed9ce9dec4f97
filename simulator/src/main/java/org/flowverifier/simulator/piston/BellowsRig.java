package org.flowverifier.simulator.piston;

/**
 * The true properties of a simulated piston.
 *
 * @param oilM3PerPa the oil's compliance
 * @param bellowsM3PerPa the bellows' compliance
 * @param backlashTurns between the screw, which the encoder reads, and the piston
 * @param conductanceM3PerS the leak's conductance, for nitrogen at low pressure
 * @param kick the share by which shutting its valve raises the bellows' pressure
 * @param roomSwing the share by which the room's temperature moves the reference's pressure
 */
public record BellowsRig(
        Mechanics mechanics,
        double oilM3PerPa,
        double bellowsM3PerPa,
        double backlashTurns,
        double conductanceM3PerS,
        double outgassingMolPerS,
        double kick,
        double startPa,
        double wallK,
        double roomSwing,
        Gauges gauges,
        long seed) {
    /** The dead volume is that at {@link BellowsPlant#USUAL_OIL_PA}. */
    public record Mechanics(double m3PerTurn, int countsPerTurn, double deadM3, double travelM3) {}

    /** The absolute gauges' noise is a share of the reading. The drift is of the differential gauge's zero. */
    public record Gauges(double noise, double differentialNoisePa, double driftPaPerS, double responseS) {}
}
