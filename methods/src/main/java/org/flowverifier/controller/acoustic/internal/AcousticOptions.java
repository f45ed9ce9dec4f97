package org.flowverifier.controller.acoustic.internal;

import java.util.Optional;
import org.flowverifier.controller.result.Request;

public record AcousticOptions(Optional<Integer> mode, boolean unregulated) {
    public static AcousticOptions of(Request request) {
        return new AcousticOptions(request.mode(), request.unregulated());
    }
}
