package org.flowverifier.metrology.piston.internal;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.piston.Piston;
import org.flowverifier.metrology.piston.PistonLog;
import org.flowverifier.metrology.piston.PistonSensors;
import org.flowverifier.metrology.piston.Stroke;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * What the bellows seems to lose while its outlet is shut: the flow through any other hole, less the outgassing, plus the
 * effect of any steady drift of a gauge. All of these are in a stroke's loss too, so the blank is subtracted from it.
 */
public final class Blank {
    /** The piston is still braking. */
    private static final double SKIPPED_S = 1;

    private Blank() {}

    /** The loss in one blank, in mol/s. It is absent if there are too few readings. */
    public static Optional<Estimate> measure(
            Gas gas, Piston piston, PistonSensors sensors, PistonLog log, double zeroPa) {
        PistonLog still = log.size() == 0 ? log : log.between(log.timesS()[0] + SKIPPED_S, Double.POSITIVE_INFINITY);
        if (still.size() < Stroke.FEWEST_POINTS || !(still.meanPressurePa() - zeroPa > 0)) {
            return Optional.empty();
        }
        Stroke fit = Stroke.of(gas, piston, still, zeroPa);
        Estimate loss = fit.lossMolPerS();
        double volumeShare = piston.deadVolumeM3().standardUncertainty() / fit.volumeM3();
        return Optional.of(sum(
                loss,
                Estimate.of(0, Math.abs(fit.differenceMolPerS()) * sensors.differential()),
                Estimate.of(0, Math.abs(loss.value()) * volumeShare),
                Estimate.of(0, fit.partingMolPerS() / Math.sqrt(12))));
    }

    /** The blank of the stroke between two measured ones. A hole may have opened at any time from the first to the second. */
    public static Estimate between(Estimate before, Estimate after) {
        return sum(
                before.times(0.5),
                after.times(0.5),
                Estimate.of(0, Math.abs(after.value() - before.value()) / Math.sqrt(12)));
    }

    /**
     * The part of the outgassing that a blank misses, because it comes from the leak and the pipe behind the valve. Nothing
     * shows how large that part is, so it has a rectangular distribution from none to all.
     */
    public static Estimate missedOutgassing(Estimate wholeMolPerS) {
        return Estimate.of(
                wholeMolPerS.value() / 2,
                Math.hypot(wholeMolPerS.value() / Math.sqrt(12), wholeMolPerS.standardUncertainty() / Math.sqrt(3)));
    }

    private static Estimate sum(Estimate... parts) {
        Map<String, Estimate> inputs = new TreeMap<>();
        for (Estimate part : parts) {
            inputs.put(Integer.toString(inputs.size()), part);
        }
        Budget total = Budget.propagate(
                inputs, x -> inputs.keySet().stream().mapToDouble(x).sum());
        return new Estimate(total.value(), total.standardUncertainty(), total.effectiveDegreesOfFreedom());
    }
}
