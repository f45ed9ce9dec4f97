package org.flowverifier.controller.campaign;

import org.flowverifier.metrology.Words;

/**
 * One fault at one moment.
 *
 * @param lastsS for a fault that passes; for a runaway flow, the time that it takes to get there
 * @param size in SI, and for a runaway flow as a share
 * @param valve empty unless one sticks
 */
record FaultEvent(FaultKind kind, double atS, double lastsS, double size, String valve) {
    private static final double FOR_GOOD = Double.POSITIVE_INFINITY;

    static FaultEvent draw(SeededRandom random, Setup setup) {
        FaultKind kind = random.oneOf(FaultKind.lots(setup.rig()));
        // On a whole cycle of the slowest loop, where the simulated board can begin it.
        double atS = Math.rint(100 * random.between(0, setup.lengthS())) / 100;
        double lastsS = switch (kind) {
            case SPI_ERROR, CORRUPT_FRAMES -> random.chance(0.25) ? FOR_GOOD : random.decades(0.003, 0.5);
            case NOISY_BUS -> random.decades(0.1, 20);
            case RUNAWAY_FLOW -> random.decades(0.05, 20);
            case SLOW_CONSUMER -> random.between(0.2, 0.8) * Consumers.ringS(setup.rig());
            case FULL_RING -> random.between(1.1, 3) * Consumers.ringS(setup.rig());
            default -> FOR_GOOD;
        };
        double size = switch (kind) {
            case DRIFTING_THERMOMETER -> random.eitherSign(random.decades(1e-5, 0.1));
            case DRIFTING_GAUGE_ZERO, DRIFTING_DIFFERENTIAL ->
                random.eitherSign(random.decades(1e-4, 0.05)) * setup.ratePaPerS();
            case DRIFTING_GAUGE_SPAN -> random.eitherSign(random.decades(1e-7, 1e-3));
            case LEAK, REFERENCE_LEAK -> random.decades(1e-4, 1) * setup.flowMolPerS();
            case RUNAWAY_FLOW -> random.chance(0.6) ? random.decades(3e-4, 4) : -random.decades(3e-4, 1);
            case AUDIO_DROPOUT -> random.decades(3e-4, 0.2);
            case CLOCK_JUMP -> random.eitherSign(random.decades(1, 1e9));
            case OPEN_GAUGE -> random.eitherSign(1);
            default -> 0;
        };
        boolean sticks = kind == FaultKind.VALVE_STUCK_OPEN || kind == FaultKind.VALVE_STUCK_SHUT;
        return new FaultEvent(kind, atS, lastsS, size, sticks ? random.oneOf(setup.valves()) : "");
    }

    /**
     * One of the piston's added faults. Its effect on the flow is from 0.01 %, a fifteenth of the usual U, to 100 %. Half of the
     * drifts are there from the start, as those of a gauge that is warming up are.
     */
    static FaultEvent drawAdded(SeededRandom random, Setup setup) {
        FaultKind kind = random.oneOf(FaultKind.added());
        boolean old = kind == FaultKind.SHIFTED_RANGE || kind == FaultKind.OLD_HOLE || random.chance(0.5);
        double atS = old ? 0 : Math.rint(100 * random.between(0, setup.lengthS())) / 100;
        double effect = random.decades(1e-4, 1);
        double size = switch (kind) {
            case DRIFTING_RANGE_ZERO -> random.eitherSign(effect) * setup.ratePaPerS();
            case SHIFTED_RANGE -> random.eitherSign(random.decades(1e-4, 0.03));
            case OLD_HOLE -> effect * setup.flowMolPerS();
            case GROWING_HOLE -> effect * setup.flowMolPerS() / setup.lengthS();
            default -> random.eitherSign(effect) * setup.ratePaPerS() / setup.pistonPa();
        };
        return new FaultEvent(kind, atS, FOR_GOOD, size, "");
    }

    /** The same fault in a run that is longer by this factor. */
    FaultEvent stretched(double factor) {
        return new FaultEvent(
                kind,
                Math.rint(100 * atS * factor) / 100,
                lastsS,
                kind == FaultKind.GROWING_HOLE ? size / factor : size,
                valve);
    }

    /** For how long it has lasted; negative before it begins. */
    double ageS(double timeS) {
        return timeS - atS;
    }

    @Override
    public String toString() {
        return Words.label(kind)
                + (valve.isEmpty() ? "" : " " + valve)
                + (size == 0 ? "" : Words.format(" of %.3g", size))
                + Words.format(" at %.2f s", atS)
                + (lastsS == FOR_GOOD ? "" : Words.format(" for %.3g s", lastsS));
    }
}
