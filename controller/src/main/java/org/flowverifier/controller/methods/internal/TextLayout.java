package org.flowverifier.controller.methods.internal;

import java.util.List;
import java.util.stream.Stream;
import org.flowverifier.controller.result.Finding;

/**
 * What a method adds to the text of a measured flow.
 *
 * @param leadsWithMolPerS true if the method's flows are too small to read well in sccm
 * @param remarks rows that follow the budget
 * @param detailKeys the JSON keys of the details to show after them. One that the result lacks is left out
 */
public record TextLayout(boolean leadsWithMolPerS, List<Remark> remarks, List<String> detailKeys) {
    /** Shows only the span that was fitted. */
    public static final TextLayout PLAIN =
            new TextLayout(false, List.of(), List.of("fit_start_s", Finding.FIT_DURATION));

    public record Remark(String label, String text) {}

    public TextLayout inMolPerS() {
        return new TextLayout(true, remarks, detailKeys);
    }

    public TextLayout withRemark(String label, String text) {
        return new TextLayout(
                leadsWithMolPerS,
                Stream.concat(remarks.stream(), Stream.of(new Remark(label, text)))
                        .toList(),
                detailKeys);
    }

    public TextLayout withDetails(String... keys) {
        return new TextLayout(
                leadsWithMolPerS,
                remarks,
                Stream.concat(detailKeys.stream(), Stream.of(keys)).toList());
    }
}
