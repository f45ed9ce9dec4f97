package org.flowverifier.controller.cli.internal.operate;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flowverifier.controller.cli.internal.text.Printable;
import org.flowverifier.controller.cli.internal.text.Table;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.service.SelfTest;
import org.flowverifier.metrology.Words;

/** The self-test's report for a person to read. It says "passed" only if every part was tested. */
final class SelfTestText {
    private SelfTestText() {}

    static String of(SelfTest.Report report, int width) {
        List<String> lines = new ArrayList<>(List.of(Table.hang("", title(report), width)));
        int partWidth = report.checks().stream()
                .mapToInt(check -> check.part().length())
                .max()
                .orElse(1);
        for (Check check : report.checks()) {
            String outcome =
                    check.outcome().equals("pass") ? "pass" : check.outcome().toUpperCase(Locale.ROOT);
            lines.add(Table.hang(
                    Words.format("  %-7s  %-" + partWidth + "s  ", outcome, check.part()),
                    Printable.line(check.detail()),
                    width));
        }
        return String.join("\n", lines);
    }

    private static String title(SelfTest.Report report) {
        String counts = Stream.of(
                        count(report, "fail", "failed"),
                        count(report, "pass", "passed"),
                        count(report, "skipped", "not tested"))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(", "));
        String outcome = !report.passed() ? "FAILED" : report.complete() ? "passed" : "INCOMPLETE";
        return "Self-test " + outcome + ": " + counts + (report.simulated() ? " (SIMULATED)" : "");
    }

    private static Optional<String> count(SelfTest.Report report, String outcome, String words) {
        long count = report.checks().stream()
                .filter(check -> check.outcome().equals(outcome))
                .count();
        return count == 0 ? Optional.empty() : Optional.of(count + (count == 1 ? " part " : " parts ") + words);
    }
}
