package org.flowverifier.controller.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.plot.Plot;
import org.flowverifier.controller.report.internal.Html;
import org.flowverifier.controller.report.internal.Table;

/** A self-contained HTML page that prints well. All text that is added to it is escaped. */
public final class Page {
    private final Html html;

    public Page(String title) {
        this(new Html(title).header(title, List.of(), List.of()));
    }

    /** A page that is already laid out. */
    public Page(Html html) {
        this.html = html;
    }

    /** Adds a prominent notice in a red box. */
    public Page mark(String text) {
        html.mark(text);
        return this;
    }

    public Page heading(String text) {
        html.heading(text);
        return this;
    }

    public Page paragraph(String text) {
        html.paragraph(text);
        return this;
    }

    /** Adds a table with one row for each name and its value. */
    public Page facts(Map<String, String> facts) {
        html.facts(facts);
        return this;
    }

    public Page table(List<String> headings, List<List<String>> rows) {
        html.table(new Table(headings.stream().map(Table::text).toList(), rows));
        return this;
    }

    public Page plot(Plot plot) {
        html.figure(plot.svg(), "");
        return this;
    }

    public void save(Path file) {
        TextFiles.write(file, html.text());
    }
}
