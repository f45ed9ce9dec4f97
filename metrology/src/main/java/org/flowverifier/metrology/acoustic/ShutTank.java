package org.flowverifier.metrology.acoustic;

import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;
import org.flowverifier.metrology.units.Constants;

/**
 * Checks on a tank whose valves are closed. They can reveal a leak, a gas other than the one named, or a wrong feedback
 * phase.
 */
public final class ShutTank {
    /** A rate is significant if it exceeds this many standard uncertainties. */
    private static final double SIGNIFICANT_SIGMAS = 5;

    static final double LARGEST_LASTING_DIFFERENCE_K = 3;
    /** The limit is wider during a flow, because the heat that the gas then absorbs is less well known. */
    static final double LARGEST_FLOWING_DIFFERENCE_K = 15;

    /** The room temperature that is assumed if a log has no wall temperature. */
    private static final double ROOM_K = 296;

    private static final double ROOM_RANGE_K = 20;

    /** A leak test. The leak is positive outward. */
    public record Leak(
            Estimate molPerS, double amountMol, double pressurePa, double durationS, List<String> problems) {}

    private ShutTank() {}

    public static Leak leak(Resonator resonator, TankLog log) {
        GasInventory contents = GasInventory.ifEnough(resonator, log)
                .orElseThrow(() ->
                        new InputException("A leak test needs " + GasInventory.FEWEST_POINTS + " readings or more."));
        return new Leak(
                contents.outflowMolPerS(),
                contents.middle().densityMolPerM3()
                        * resonator.tank().volumeM3().value(),
                contents.middle().pressurePa(),
                log.durationS(),
                wrongGas(resonator, contents, LARGEST_LASTING_DIFFERENCE_K).stream()
                        .toList());
    }

    /**
     * Gas that really differs from the wall's temperature relaxes toward it. A wrongly named gas only appears to
     * differ, so the difference persists. Returns a message in that case.
     */
    static Optional<String> wrongGas(Resonator resonator, GasInventory contents, double allowedK) {
        LineFit gasK = contents.temperatureK();
        double differenceK = wallLessGasK(contents);
        GasState state = contents.middle();
        double expansionKPerS = -state.temperatureK()
                * state.responsivity()
                * Constants.GAS_CONSTANT_J_PER_MOL_K
                / state.cvJPerMolK()
                * contents.outflowMolPerS().value()
                / (state.densityMolPerM3() * resonator.tank().volumeM3().value());
        double closingKPerS = Math.signum(differenceK) * (gasK.slope().value() - expansionKPerS)
                + 3 * gasK.slope().standardUncertainty();
        if (Math.abs(differenceK) > allowedK
                && closingKPerS < Math.abs(differenceK) / resonator.tank().slowestRelaxationS()) {
            return Optional.of(Words.format(
                    "The gas is probably not %s: as that gas it would be %.1f K or more from the wall's temperature, yet it is not warming or cooling toward it. "
                            + "Check the gas, its purity, the mode and its wavenumber.",
                    resonator.gas().formula(), Math.abs(differenceK)));
        }
        return Optional.empty();
    }

    /** A warning if the gas began too far from the wall's temperature for {@link #wrongGas} to be sure. */
    static Optional<String> unconfirmedGas(Resonator resonator, GasInventory before) {
        return Optional.of(Math.abs(wallLessGasK(before)))
                .filter(kelvin -> kelvin > LARGEST_LASTING_DIFFERENCE_K)
                .map(kelvin -> Words.format(
                        "The gas began %.1f K from the wall's temperature, so its speed of sound cannot confirm that it is %s.",
                        kelvin, resonator.gas().formula()));
    }

    /** A problem if the leak is above its limit. Both are shares of the flow. */
    static Optional<String> excessiveLeak(double share, double maxShare) {
        return share <= maxShare
                ? Optional.empty()
                : Optional.of(Words.format(
                        "The shut tank leaks %s %% of the flow; max_leak allows %s %%. Inspect its fittings and its valves' seats.",
                        Words.digits(100 * share, 3), Words.digits(100 * maxShare, 3)));
    }

    /**
     * The wall's temperature minus the gas's. If the wall was not logged, this is the smallest difference that a
     * plausible room temperature allows.
     */
    private static double wallLessGasK(GasInventory contents) {
        double gasK = contents.temperatureK().height().value();
        double wallK = StatUtils.mean(contents.points.wallsK());
        return (Double.isNaN(wallK) ? Math.max(ROOM_K - ROOM_RANGE_K, Math.min(ROOM_K + ROOM_RANGE_K, gasK)) : wallK)
                - gasK;
    }

    /** The outflow in excess of a known leak, or 0 if that is not significant. */
    static double unexplainedMolPerS(GasInventory shut, double knownMolPerS) {
        Estimate outflow = shut.outflowMolPerS();
        double rest = outflow.value() - knownMolPerS;
        return Math.abs(rest) > SIGNIFICANT_SIGMAS * outflow.standardUncertainty() ? rest : 0;
    }
}
