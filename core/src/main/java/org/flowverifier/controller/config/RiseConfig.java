package org.flowverifier.controller.config;

import java.util.Map;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.rateofrise.RiseCurve;

/**
 * Where the gas's temperature rise comes from.
 *
 * @param relaxes whether a run without a curve lets the gas settle, or is refused. A tube that relaxes checks its model
 * @param curves the user's tables, and the paper's curve
 */
public record RiseConfig(boolean relaxes, Map<Gas, RiseCurve> curves) {}
