package org.flowverifier.benchmarks.speed;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.flowverifier.benchmarks.speed.Workbench.Child;
import org.flowverifier.benchmarks.speed.Workbench.Site;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.service.Watcher;
import org.flowverifier.metrology.Words;

/** A measurement with its drift check, on an empty journal and on a long one. The two boxes take turns, so both see the same load. */
final class JournalSpeed {
    private static final int WARM_UPS = 4;
    private static final int RUNS = 15;
    private static final String RIG = Workbench.TUBE + "[simulator]\nspeed = 100\n";
    private static final Request.Text RUN = Request.Text.of(
            "rate-of-rise", Request.MEASURE, "gas", "N2", "mfc", "A", "nominal", "100 sccm", "tolerance", "1 %");

    /** Copies of the first result, ten minutes apart, all for the same MFC and flow. */
    private static final String COPY = """
            WITH RECURSIVE copies (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < ?1)
            INSERT INTO results (id, time, json, recording, config, sent)
            SELECT 'copy-' || n, stamp, json_set(json, '$.id', 'copy-' || n, '$.time', stamp, '$.warnings', json('[]')), '', config, 1
            FROM (SELECT n, strftime('%Y-%m-%dT%H:%M:%SZ', unixepoch() - 600 * (?1 - n), 'unixepoch') AS stamp FROM copies)
            CROSS JOIN (SELECT json, config FROM results WHERE number = 1 LIMIT 1)
            """;

    private JournalSpeed() {}

    static List<Figure> measure(Workbench bench, int results) throws IOException, InterruptedException, SQLException {
        try (Site empty = bench.site("empty", RIG);
                Site full = bench.site("full", RIG)) {
            try (Child service = start(bench, full)) {
                full.awaitReady(service);
                secondsFor(full);
            }
            try (Connection journal = DriverManager.getConnection(
                            "jdbc:sqlite:" + full.client().stateDirectory().resolve("journal.sqlite"));
                    PreparedStatement copy = journal.prepareStatement(COPY)) {
                copy.setInt(1, results);
                copy.executeUpdate();
            }
            var emptyS = new DescriptiveStatistics(RUNS);
            var fullS = new DescriptiveStatistics(RUNS);
            try (Child first = start(bench, empty);
                    Child second = start(bench, full)) {
                empty.awaitReady(first);
                full.awaitReady(second);
                for (int run = 0; run < WARM_UPS + RUNS; run++) {
                    emptyS.addValue(secondsFor(empty));
                    fullS.addValue(secondsFor(full));
                }
            }
            return List.of(Figure.atMost(
                    Words.format(
                            "A measurement with %d results in the journal, median of %d: %.3f s",
                            results, RUNS, fullS.getPercentile(50)),
                    fullS.getPercentile(50) / emptyS.getPercentile(50),
                    "times",
                    1.1,
                    Words.format("With none: %.3f s", emptyS.getPercentile(50))));
        }
    }

    private static Child start(Workbench bench, Site site) throws IOException {
        return bench.start(bench.launcher(), "run", "--simulate", "--config", site.config());
    }

    private static double secondsFor(Site site) throws IOException {
        long startNs = System.nanoTime();
        Result result = site.client().measure(RUN, Watcher.NOBODY);
        if (!result.details().containsKey("baseline_error_percent")) {
            throw new IOException("A run had no drift check: " + result.problems() + result.warnings());
        }
        return (double) (System.nanoTime() - startNs) / 1e9;
    }
}
