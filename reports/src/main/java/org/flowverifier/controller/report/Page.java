package org.flowverifier.controller.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.plot.Plot;

/** A self-contained HTML page that prints well. All text that is added to it is escaped. */
public final class Page {
    private static final String STYLE = """
            body { font: 10.5pt/1.4 sans-serif; color: #111; max-width: 185mm; margin: 1.5em auto; padding: 0 1em }
            h1 { font-size: 17pt; margin-bottom: .3em }
            h2 { font-size: 12pt; border-bottom: 1px solid #888; margin: 1.3em 0 .4em; break-after: avoid }
            table { border-collapse: collapse; width: 100% }
            th, td { text-align: left; padding: .15em .7em .15em 0; vertical-align: top; overflow-wrap: anywhere }
            thead th { border-bottom: 1px solid #888; overflow-wrap: normal }
            tbody th { width: 30%; font-weight: normal; color: #444 }
            tr, svg, .mark { break-inside: avoid }
            svg { width: 100%; height: auto }
            .mark { border: 3px solid #b00; color: #b00; font-weight: bold; padding: .5em; text-align: center }
            @page { margin: 15mm }
            """;

    private final StringBuilder html = new StringBuilder();

    public Page(String title) {
        html.append("<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>")
                .append(
                        "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; style-src 'unsafe-inline'\">\n")
                .append(element("title", title))
                .append("<style>")
                .append(STYLE)
                .append("</style></head><body>\n")
                .append(element("h1", title));
    }

    /** Adds a prominent notice in a red box. */
    public Page mark(String text) {
        html.append("<div class='mark'>")
                .append(StringEscapeUtils.escapeHtml4(text))
                .append("</div>\n");
        return this;
    }

    public Page heading(String text) {
        html.append(element("h2", text));
        return this;
    }

    public Page paragraph(String text) {
        html.append(element("p", text));
        return this;
    }

    /** Adds a table with one row for each name and its value. */
    public Page facts(Map<String, String> facts) {
        html.append("<table><tbody>\n");
        facts.forEach((name, value) -> html.append("<tr>")
                .append(element("th", name))
                .append(element("td", value))
                .append("</tr>"));
        html.append("</tbody></table>\n");
        return this;
    }

    public Page table(List<String> headings, List<List<String>> rows) {
        html.append("<table><thead>").append(row("th", headings)).append("</thead><tbody>\n");
        rows.forEach(cells -> html.append(row("td", cells)));
        html.append("</tbody></table>\n");
        return this;
    }

    public Page plot(Plot plot) {
        html.append(plot.svg());
        return this;
    }

    public void save(Path file) {
        TextFiles.write(file, html + "</body></html>\n");
    }

    private static String row(String tag, List<String> cells) {
        return cells.stream().map(cell -> element(tag, cell)).collect(Collectors.joining("", "<tr>", "</tr>"));
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + StringEscapeUtils.escapeHtml4(text) + "</" + tag + ">\n";
    }
}
