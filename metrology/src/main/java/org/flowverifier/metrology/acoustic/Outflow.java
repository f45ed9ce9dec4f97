package org.flowverifier.metrology.acoustic;

import java.util.List;
import java.util.Optional;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.series.Columns;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;

/** The result of one blow-down. The figures are absent if the readings show no flow. */
public record Outflow(Optional<Figures> figures, List<String> problems, List<String> warnings) {
    /**
     * The flow in mol/s with its budget, and the span that it came from.
     *
     * @param recoveryShare the relative flow error implied by an apparent change of mass after the flow stopped; absent
     *     if there are no readings from that time
     */
    public record Figures(
            Budget flow,
            double fromS,
            double toS,
            GasState first,
            GasState last,
            List<Part> parts,
            Optional<Double> recoveryShare,
            Columns lostMol) {}

    /** The flow in one part of the span, with the uncertainty of its fit alone. */
    public record Part(double timeS, double pressurePa, Estimate molPerS) {}

    public static Outflow none(String problem) {
        return new Outflow(Optional.empty(), List.of(problem), List.of());
    }
}
