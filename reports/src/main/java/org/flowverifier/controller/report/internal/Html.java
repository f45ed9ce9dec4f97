package org.flowverifier.controller.report.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.flowverifier.metrology.Words;

/** A self-contained HTML page for printing on A4. All text that is added to it is escaped. */
public final class Html {
    private static final String MARGIN_FONT = "8pt Helvetica, Arial, sans-serif";

    /** A table of up to this many rows is kept on one page. */
    private static final int SHORT_TABLE_ROWS = 20;

    /** The colour of a summary. */
    enum Tone {
        GOOD,
        DOUBTFUL,
        BAD,
        NEUTRAL
    }

    private final String title;
    private final StringBuilder margins = new StringBuilder();
    private final StringBuilder body = new StringBuilder();

    /** The title is for the browser's window. */
    public Html(String title) {
        this.title = title;
    }

    /** Adds the title with lines below it, and on the right the lines that identify the document. */
    public Html header(String heading, List<String> below, List<String> reference) {
        body.append("<header><div>")
                .append(element("h1", "", heading))
                .append(paragraphs(below))
                .append("</div><div class='reference'>")
                .append(paragraphs(reference))
                .append("</div></header>\n");
        return this;
    }

    /** Prints the text at the foot of every page. */
    Html footer(String text) {
        margins.append("@bottom-left { content: " + cssString(text) + "; font: " + MARGIN_FONT + " }\n");
        return this;
    }

    /** Prints the words across every page, and at its head. Does nothing if there are none. */
    Html stamp(List<String> words) {
        if (!words.isEmpty()) {
            margins.append("@top-center { content: " + cssString(String.join(" and ", words))
                    + "; color: #b00; font: bold " + MARGIN_FONT + "; font-size: 11pt }\n");
            body.append("<div class='watermark' aria-hidden='true'>")
                    .append(element("div", "", String.join("\n", words)))
                    .append("</div>\n");
        }
        return this;
    }

    /** Adds a notice in a red box. */
    public Html mark(String text) {
        return add("div", "mark", text);
    }

    /**
     * Adds the box that a reader looks at first.
     *
     * @param verdict in large letters, under its caption. It may be empty
     */
    Html summary(Tone tone, String caption, String verdict, String lead, List<String> lines) {
        body.append("<div class='summary " + Words.label(tone) + "'>");
        if (!verdict.isEmpty()) {
            body.append("<div class='verdict'>" + escape(caption) + " " + element("b", "", verdict) + "</div>");
        }
        body.append("<div>" + element("p", "lead", lead) + paragraphs(lines) + "</div></div>\n");
        return this;
    }

    public Html heading(String text) {
        return add("h2", "", text);
    }

    Html subheading(String text) {
        return add("h3", "", text);
    }

    public Html paragraph(String text) {
        return add("p", "", text);
    }

    /** Adds a table with one row for each name and its value. */
    public Html facts(Map<String, String> facts) {
        body.append("<table class='facts short'><tbody>\n");
        facts.forEach(
                (name, value) -> body.append("<tr>" + element("th", "", name) + element("td", "", value) + "</tr>"));
        body.append("</tbody></table>\n");
        return this;
    }

    /** Adds two such tables side by side. */
    Html facts(Map<String, String> left, Map<String, String> right) {
        body.append("<div class='columns'>");
        facts(left).facts(right);
        body.append("</div>\n");
        return this;
    }

    public Html table(Table table) {
        body.append("<table class='data" + (table.rows().size() <= SHORT_TABLE_ROWS ? " short" : "") + "'><thead><tr>");
        table.headings().forEach(heading -> body.append(element("th", Words.label(heading.kind()), heading.title())));
        body.append("</tr></thead><tbody>\n");
        for (List<String> row : table.rows()) {
            body.append("<tr>");
            for (int i = 0; i < row.size(); i++) {
                Table.Kind kind =
                        i < table.headings().size() ? table.headings().get(i).kind() : Table.Kind.TEXT;
                double padding = kind == Table.Kind.NUMBER ? table.paddingDigits(row.get(i), i) : 0;
                body.append("<td class='" + Words.label(kind) + "'>" + escape(row.get(i)))
                        .append(padding > 0 ? "<span style='padding-left: " + padding + "ch'></span>" : "")
                        .append("</td>\n");
            }
            body.append("</tr>");
        }
        body.append("</tbody></table>\n");
        return this;
    }

    /** Adds a picture from the {@code plot} package, which has escaped its own words. */
    public Html figure(String svg, String caption) {
        body.append("<figure>" + svg + (caption.isEmpty() ? "" : element("figcaption", "", caption)) + "</figure>\n");
        return this;
    }

    /** Adds lines for a name, a signature and a date. The name may be empty, to be filled in by hand. */
    Html signature(String name) {
        body.append("<div class='signature'>");
        Stream.of(name, "", "", "Authorized by", "Signature", "Date").forEach(text -> add("div", "", text));
        body.append("</div>\n");
        return this;
    }

    /** Adds the last line, which shows that no page is missing. */
    Html end(String text) {
        return add("p", "end", text);
    }

    public String text() {
        return "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>\n"
                + "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
                + element("title", "", title)
                + "<style>\n" + styleSheet() + "@page {\n" + margins + "}\n</style></head><body>\n"
                + body + "</body></html>\n";
    }

    private Html add(String tag, String cssClass, String text) {
        body.append(element(tag, cssClass, text));
        return this;
    }

    private static String paragraphs(List<String> lines) {
        return lines.stream().map(line -> element("p", "", line)).collect(Collectors.joining());
    }

    private static String element(String tag, String cssClass, String text) {
        // A line must not break between a number and its percent or degree sign.
        String content = escape(text).replaceAll("(?<=[\\d)]) (?=%|&deg;)", "&nbsp;");
        return "<" + tag + (cssClass.isEmpty() ? "" : " class='" + cssClass + "'") + ">" + content + "</" + tag + ">\n";
    }

    private static String escape(String text) {
        return StringEscapeUtils.escapeHtml4(text.replaceAll("[\\p{Cc}&&[^\\n]]", " "));
    }

    /** Anything but a letter, a digit or a space is written as its code, so it can end neither the string nor the style sheet. */
    private static String cssString(String text) {
        return text.codePoints()
                .mapToObj(code -> code == ' ' || (code < 128 && Character.isLetterOrDigit(code))
                        ? Character.toString(code)
                        // CSS takes one space after a code as its end.
                        : Words.format("\\%x ", code))
                .collect(Collectors.joining("", "\"", "\""));
    }

    private static String styleSheet() {
        try (InputStream sheet = Objects.requireNonNull(Html.class.getResourceAsStream("page.css"))) {
            return new String(sheet.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException damagedJar) {
            throw new UncheckedIOException(damagedJar);
        }
    }
}
