package org.flowverifier.metrology.rateofrise;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.metrology.gas.GasState;

/** A model of how much a steady fill warms the gas in a vessel. */
public interface Heating {
    /** The gas at the wall's temperature. */
    GasState state();

    double steadyTemperatureK();

    /**
     * The gas's temperature during a fill that began at the wall's temperature, with the given amount of gas in the
     * vessel.
     */
    double temperatureK(double elapsedS, double startAmountMol);

    /** How long the gas takes to reach the steady temperature, if the fill starts from this state. */
    double fillSettlingTimeS();

    /** How long the gas in the closed vessel takes to reach the wall's temperature. */
    double restSettlingTimeS();

    /** The standard uncertainties of the steady temperature, by their names in the budget. */
    Map<String, Double> uncertaintiesK(Instruments instruments);

    /** How much the temperature may vary during a fill without invalidating the result. */
    default double wanderK() {
        return 0;
    }

    /** The reason why the model does not apply at this flow, or nothing if it applies. */
    Optional<String> objection();

    default List<String> warnings() {
        return List.of();
    }
}
