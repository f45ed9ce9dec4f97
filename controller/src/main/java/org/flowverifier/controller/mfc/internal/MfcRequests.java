package org.flowverifier.controller.mfc.internal;

import java.util.Optional;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.MfcConfig;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;

/** Applies what the config says about an MFC to a request that names it. */
public final class MfcRequests {
    private MfcRequests() {}

    /** Refuses a gas other than the MFC's. Gives a measurement the MFC's tolerance, unless the request has its own. */
    public static Request withConfiguredTolerance(Config config, Request request) {
        Optional<MfcConfig> mfc = request.mfc().flatMap(config::mfc);
        if (mfc.isPresent() && !mfc.get().gas().equals(request.gas())) {
            throw new InputException("The config says that this MFC has "
                    + mfc.get().gas().formula() + ", not " + request.gas().formula() + ". Correct one of them.");
        }
        return request.tolerance().isPresent() || !request.isMeasurement()
                ? request
                : request.withTolerance(mfc.flatMap(known -> request.nominalMolPerS()
                        .map(nominal -> known.tolerance().at(nominal / known.fullScaleMolPerS()))));
    }
}
