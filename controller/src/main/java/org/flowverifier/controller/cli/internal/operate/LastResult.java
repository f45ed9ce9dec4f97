package org.flowverifier.controller.cli.internal.operate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.cli.internal.text.FigureText;
import org.flowverifier.controller.cli.internal.text.ResultText;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.Rounded;
import org.flowverifier.controller.service.Status;
import org.jspecify.annotations.Nullable;

/** The journal's latest result in one line, for {@code watch}. The journal is read again only when a job may have ended. */
final class LastResult {
    private final JournalReader journal;
    private List<@Nullable Object> readAt = List.of();
    private String text = "";

    LastResult(JournalReader journal) {
        this.journal = journal;
    }

    String text(Status status) {
        List<@Nullable Object> now = Arrays.asList(status.state(), status.lastSequence());
        if (!now.equals(readAt)) {
            try {
                text = journal.last(1).stream()
                        .findFirst()
                        .map(LastResult::line)
                        .orElse("none");
                readAt = now;
            } catch (ServiceException unreadable) {
                text = String.valueOf(unreadable.getMessage());
            }
        }
        return text;
    }

    /** The time and the verdict come first, because a narrow screen cuts the end off. */
    static String line(Result result) {
        List<String> parts = new ArrayList<>();
        parts.add(FigureText.minute(result.time()));
        parts.add(ResultText.outcome(result));
        Result.Flow flow = result.flow();
        Double expanded = result.relativeExpandedUncertainty();
        if (result.task() != null) {
            parts.add(ResultText.subject(result));
        } else if (result.valid() && flow != null && expanded != null) {
            Rounded sccm = Rounded.of(flow.sccm(), expanded * Math.abs(flow.sccm()));
            parts.add(
                    result.errorPercent() == null
                            ? ""
                            : FigureText.error(result).interval() + " %");
            parts.add((result.errorPercent() == null ? sccm.interval() : sccm.value()) + " sccm at 0 °C");
            parts.add(Objects.requireNonNullElse(result.mfc(), String.valueOf(result.gas())));
        }
        result.problems().stream().limit(1).forEach(parts::add);
        parts.removeIf(String::isEmpty);
        return String.join("  ", parts);
    }
}
