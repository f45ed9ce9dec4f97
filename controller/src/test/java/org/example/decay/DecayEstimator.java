package org.example.decay;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.internal.DetailsRecords;
import org.flowverifier.metrology.uncertainty.Budget;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Constants;

/** Fits a line to the amount of gas, for live runs and logs alike. */
final class DecayEstimator {
    private static final double USUAL_SKIP_S = 1;

    private record DecayDetails(
            double fitStartS,
            @JsonProperty("pressure_drop_Pa") double pressureDropPa) {}

    private final DecayConfig rig;
    private final double skipS;
    private final SimpleRegression molPerM3 = new SimpleRegression();
    private final DoubleSummaryStatistics pressuresPa = new DoubleSummaryStatistics();

    DecayEstimator(Config config, Request request) {
        rig = DecayConfig.of(config);
        skipS = request.options().value(DecayMethod.SKIP).orElse(USUAL_SKIP_S);
    }

    void add(double timeS, double pressurePa, double wallK) {
        if (timeS >= skipS) {
            molPerM3.addData(timeS, pressurePa / (Constants.GAS_CONSTANT_J_PER_MOL_K * wallK));
            pressuresPa.accept(pressurePa);
        }
    }

    Finding finding() {
        if (!(molPerM3.getSlope() < 0)) {
            return Finding.none("The pressure does not fall.");
        }
        Budget flow = Budget.propagate(
                Map.of("volume", rig.volumeM3(), "slope", Estimate.of(molPerM3.getSlope(), molPerM3.getSlopeStdErr())),
                input -> -input.applyAsDouble("volume") * input.applyAsDouble("slope"));
        var details = new DecayDetails(skipS, pressuresPa.getMax() - pressuresPa.getMin());
        return new Finding(Optional.of(flow), List.of(), rig.warnings(), DetailsRecords.toMap(details));
    }
}
