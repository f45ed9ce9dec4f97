package org.flowverifier.controller.mfc.internal;

import java.util.List;
import java.util.stream.Stream;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.Words;

/** Finds a mistyped MFC name on a box whose config lists no MFCs, by comparing it with the names in the journal. */
public final class NewMfcName {
    private static final int RECENT_RESULTS = 100;

    private NewMfcName() {}

    /** Warns if this request starts a drift record under a name that is close to a recent one. */
    public static List<String> warnings(Request request, JournalReader journal, boolean simulated) {
        if (request.mfc().isEmpty() || request.nominalMolPerS().isEmpty()) {
            return List.of();
        }
        String name = request.mfc().get();
        List<String> recent;
        try {
            if (!journal.dailyErrors(name, request.gas().formula(), simulated, 0, Double.MAX_VALUE)
                    .isEmpty()) {
                return List.of();
            }
            recent = journal.last(RECENT_RESULTS).stream()
                    .flatMap(result -> Stream.ofNullable(result.mfc()))
                    .distinct()
                    .toList();
        } catch (ServiceException unreadable) {
            // Storing the result reports a damaged journal. This hint must not cost the measurement.
            return List.of();
        }
        List<String> near = Words.nearest(name, recent);
        return near.isEmpty() || recent.contains(name)
                ? List.of()
                : List.of("The MFC " + Words.quote(name) + " has no earlier result, so it starts a drift record of its"
                        + " own. Did you mean " + String.join(" or ", near) + "?");
    }
}
