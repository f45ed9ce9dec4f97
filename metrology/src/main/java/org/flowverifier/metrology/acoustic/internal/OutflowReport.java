package org.flowverifier.metrology.acoustic.internal;

import java.util.List;
import java.util.Optional;
import org.flowverifier.metrology.acoustic.Outflow;

/**
 * A flow that was found from one mode or several.
 *
 * @param modes the modes that were used
 * @param rests absent unless the flow came from the amounts of gas at rest
 */
public record OutflowReport(Outflow outflow, List<ModeFlow> modes, Optional<Rests> rests) {
    /** The flow that one mode gives by itself. */
    public record ModeFlow(int index, double molPerS) {}

    /** How long the tank rested, and how much gas it held then. */
    public record Rests(double beforeS, double afterS, double beforeMol, double afterMol) {}

    public static OutflowReport none(String problem) {
        return of(Outflow.none(problem));
    }

    public static OutflowReport of(Outflow withoutFigures) {
        return new OutflowReport(withoutFigures, List.of(), Optional.empty());
    }
}
