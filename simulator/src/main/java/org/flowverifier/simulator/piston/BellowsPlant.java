package org.flowverifier.simulator.piston;

import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.simulator.MovingPlant;
import org.flowverifier.simulator.Plant;

/**
 * A bellows in compressible oil that leaks through a conductance, beside a reference volume, a manifold, a supply and a
 * pump.
 */
public final class BellowsPlant implements MovingPlant {
    public static final double USUAL_OIL_PA = 150e3;

    private static final double GAS_CONSTANT = Constants.GAS_CONSTANT_J_PER_MOL_K;
    private static final double NITROGEN_KG_PER_MOL = 0.0280135;
    private static final double REFERENCE_M3 = 200e-6;
    private static final double MANIFOLD_M3 = 50e-6;
    /** The part of the dead volume between the outlet valve and the leak. */
    private static final double OUTLET_M3 = 0.05e-6;

    private static final double SUPPLY_PA = 250e3;
    private static final double SUPPLY_M3_PER_S = 0.5e-6;
    private static final double PUMP_M3_PER_S = 60e-6;
    /** The distance from each limit switch to the hard stop behind it. */
    private static final double OVERRUN_TURNS = 0.5;

    private static final double START_TURNS = 17.3;
    private static final double WALL_SWING_K = 1e-3;
    private static final double WALL_NOISE_K = 3e-4;
    private static final double GAS_LAG_S = 10;
    private static final double LEAST_REGULATED_PA = 10;
    private static final double ZERO_PA = 2e-3;

    /** If a flow is given, the leak passes exactly that flow at any working pressure. */
    private record Feed(Gas gas, Optional<Double> flowMolPerS, double oilPa) {}

    private final BellowsRig rig;
    private final SplittableRandom random;
    private volatile Feed feed;
    private Gas gas;
    private Set<String> wasOpen = Set.of();
    private double screwTurns = START_TURNS;
    private double pistonTurns = START_TURNS;
    private double gasK;
    private double bellowsMol;
    private double referenceMol;
    private double manifoldMol;
    private double outflowMolPerS;
    private double gaugedPa;
    private double timeS;
    private double bellowsLeakMolPerS;
    private double referenceLeakMolPerS;
    private double holeM3PerS;
    private boolean hasOutletValve;
    private boolean outletShut;
    private double outletMol;

    public BellowsPlant(BellowsRig rig, Gas gas) {
        this.rig = rig;
        this.gas = gas;
        feed = new Feed(gas, Optional.empty(), USUAL_OIL_PA);
        random = new SplittableRandom(rig.seed());
        gasK = rig.wallK();
        fillAnew();
    }

    /** Any thread may call it. If the gas changes, the rig is filled again. */
    public void connect(Gas next, Optional<Double> flowMolPerS, Optional<Double> oilPa) {
        feed = new Feed(next, flowMolPerS, oilPa.orElse(feed.oilPa));
    }

    /** The true value, for tests and benchmarks. */
    public double outflowMolPerS() {
        return outflowMolPerS;
    }

    /** The higher of the two volumes' true pressures. */
    public double highestPa() {
        return pressurePa(Math.max(bellowsMol / bellowsM3(), referenceMol / REFERENCE_M3));
    }

    /** Adds leaks, outward, that do not pass the device under test. */
    public void springLeak(double bellowsMolPerS, double referenceMolPerS) {
        bellowsLeakMolPerS += bellowsMolPerS;
        referenceLeakMolPerS += referenceMolPerS;
    }

    /** Adds a second hole to the bellows, with this conductance for any gas and pressure. */
    public void addHole(double m3PerS) {
        holeM3PerS += m3PerS;
    }

    /** Puts the valve "bellows_outlet" between the bellows and the leak. */
    public void fitOutletValve() {
        hasOutletValve = true;
    }

    @Override
    public Reading step(double durationS, Set<String> open, double turnsPerS) {
        if (!feed.gas.equals(gas)) {
            gas = feed.gas;
            fillAnew();
        }
        timeS += durationS;
        double wallK = rig.wallK() + WALL_SWING_K * Math.sin(timeS / 130);
        gasK += (wallK - gasK) * durationS / (durationS + GAS_LAG_S);
        double travelTurns = rig.mechanics().travelM3() / rig.mechanics().m3PerTurn();
        double wantedTurns = screwTurns + turnsPerS * durationS;
        screwTurns = Math.max(-OVERRUN_TURNS, Math.min(travelTurns + OVERRUN_TURNS, wantedTurns));
        pistonTurns = Math.max(
                screwTurns - rig.backlashTurns() / 2, Math.min(screwTurns + rig.backlashTurns() / 2, pistonTurns));
        flow(durationS, open);
        double room = open.contains("reference") && open.contains("variable")
                ? 1
                : 1 + rig.roomSwing() * Math.sin(timeS / 75);
        double referencePa = pressurePa(referenceMol / REFERENCE_M3) * room;
        BellowsRig.Gauges gauges = rig.gauges();
        gaugedPa += (pressurePa(bellowsMol / bellowsM3()) - referencePa - gaugedPa)
                * durationS
                / (durationS + gauges.responseS());
        return new Reading(
                new Plant.Reading(
                        referencePa * (1 + gauges.noise() * random.nextGaussian()),
                        wallK + WALL_NOISE_K * random.nextGaussian()),
                gaugedPa
                        + ZERO_PA
                        + gauges.driftPaPerS() * timeS
                        + gauges.differentialNoisePa() * random.nextGaussian(),
                (long) Math.floor(screwTurns * rig.mechanics().countsPerTurn()),
                screwTurns <= 0,
                screwTurns >= travelTurns,
                screwTurns != wantedTurns);
    }

    private void flow(double durationS, Set<String> open) {
        boolean variable = open.contains("variable");
        boolean reference = open.contains("reference");
        moveOutletValve(hasOutletValve && !open.contains("bellows_outlet"));
        double bellowsPa = pressurePa(bellowsMol / bellowsM3());
        outflowMolPerS = feed.flowMolPerS
                .map(flow -> flow * Math.min(1, bellowsPa / LEAST_REGULATED_PA))
                .orElse(leakMolPerS(bellowsPa));
        double lostMolPerS = bellowsLeakMolPerS + holeM3PerS * bellowsPa / (GAS_CONSTANT * gasK);
        if (outletShut) {
            drainOutlet(durationS);
        } else {
            lostMolPerS += outflowMolPerS;
        }
        bellowsMol += (rig.outgassingMolPerS() - lostMolPerS) * durationS;
        referenceMol -= referenceLeakMolPerS * durationS;
        // A valve that shuts squeezes the same small volume of gas into either side.
        bellowsMol *= wasOpen.contains("variable") && !variable ? 1 + rig.kick() : 1;
        referenceMol *= wasOpen.contains("reference") && !reference ? 1 + rig.kick() * bellowsM3() / REFERENCE_M3 : 1;
        wasOpen = open;
        double joinedM3 = MANIFOLD_M3 + (variable ? bellowsM3() : 0) + (reference ? REFERENCE_M3 : 0);
        double density = (manifoldMol + (variable ? bellowsMol : 0) + (reference ? referenceMol : 0)) / joinedM3;
        if (open.contains("fill")) {
            double supplyPa = Math.min(SUPPLY_PA, 0.9 * gas.saturationPressurePa(gasK));
            density +=
                    (supplyPa / (GAS_CONSTANT * gasK) - density) * -Math.expm1(-durationS * SUPPLY_M3_PER_S / joinedM3);
        }
        if (open.contains("vacuum")) {
            density *= Math.exp(-durationS * PUMP_M3_PER_S / joinedM3);
        }
        manifoldMol = density * MANIFOLD_M3;
        bellowsMol = variable ? density * bellowsM3() : bellowsMol;
        referenceMol = reference ? density * REFERENCE_M3 : referenceMol;
    }

    private void moveOutletValve(boolean shut) {
        if (shut && !outletShut) {
            outletMol = bellowsMol * OUTLET_M3 / bellowsM3();
            bellowsMol = (bellowsMol - outletMol) * (1 + rig.kick());
        } else if (!shut) {
            bellowsMol += outletMol;
            outletMol = 0;
        }
        outletShut = shut;
    }

    /** The gas behind the shut valve goes on leaking, through the conductance that the bellows' gas would meet. */
    private void drainOutlet(double durationS) {
        double m3PerS = bellowsMol > 0 ? outflowMolPerS * bellowsM3() / bellowsMol : 0;
        double drainedMol = outletMol * -Math.expm1(-durationS * m3PerS / OUTLET_M3);
        outletMol -= drainedMol;
        outflowMolPerS = drainedMol / durationS;
    }

    /** Molecular flow, with a shallow Knudsen minimum near 10 kPa and a viscous rise beyond it. */
    private double leakMolPerS(double pressurePa) {
        double shape = 0.97 + 0.03 * Math.exp(-pressurePa / 4e3) + pressurePa / 2e6;
        return rig.conductanceM3PerS()
                * Math.sqrt(NITROGEN_KG_PER_MOL / gas.molarMassKgPerMol())
                * shape
                * pressurePa
                / (GAS_CONSTANT * gasK);
    }

    /** The piston raises the oil's pressure until oil and bellows together have made room for it. */
    private double bellowsM3() {
        double oilRisePa = pistonTurns * rig.mechanics().m3PerTurn() / (rig.oilM3PerPa() + rig.bellowsM3PerPa());
        return rig.mechanics().deadM3()
                + rig.mechanics().travelM3()
                - (outletShut ? OUTLET_M3 : 0)
                - rig.bellowsM3PerPa() * (feed.oilPa - USUAL_OIL_PA + oilRisePa);
    }

    /**
     * Near vacuum the gas is taken as ideal. The equation of state would change nothing there, and would slow down
     * hours of simulated outgassing.
     */
    private double pressurePa(double densityMolPerM3) {
        return densityMolPerM3 < 1e-4
                ? densityMolPerM3 * GAS_CONSTANT * gasK
                : gas.atDensity(densityMolPerM3, gasK).pressurePa();
    }

    private void fillAnew() {
        double density = gas.at(Math.min(rig.startPa(), 0.6 * gas.saturationPressurePa(gasK)), gasK)
                .densityMolPerM3();
        bellowsMol = density * bellowsM3();
        outletMol = outletShut ? density * OUTLET_M3 : 0;
        referenceMol = density * REFERENCE_M3;
        manifoldMol = density * MANIFOLD_M3;
    }
}
