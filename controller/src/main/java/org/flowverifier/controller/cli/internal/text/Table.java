package org.flowverifier.controller.cli.internal.text;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.text.WordUtils;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;

/** A title and labelled rows, for a person to read. No text that it is given can put a control character on the terminal. */
public final class Table {
    /** The width at which nothing is wrapped. In a pipe a row stays on one line, so that grep finds all of it. */
    public static final int UNLIMITED = Integer.MAX_VALUE;

    private static final String INDENT = "  ";
    private static final int LEAST_LABEL_WIDTH = 15;

    /** With less room than this beside the labels, wrapping would make a row harder to read. */
    private static final int LEAST_WRAPPED_WIDTH = 20;

    /** A line without a label starts at the left margin. */
    private record Line(@Nullable String label, String text, boolean wraps) {}

    /** The labels are aligned within each section. */
    private final List<List<Line>> sections = new ArrayList<>();

    public Table(String title) {
        sections.add(new ArrayList<>());
        add(null, title, true);
    }

    public Table row(String label, String pattern, Object... values) {
        return add(label, Words.format(pattern, values), true);
    }

    /** A row that is never wrapped, because the reader may copy it: a command, a path or a line for the config. */
    public Table verbatim(String label, String text) {
        return add(label, text, false);
    }

    /** The same, without a label. */
    public Table verbatim(String text) {
        return add(null, INDENT + text, false);
    }

    /** Starts a new group of rows, after a blank line. */
    public Table section() {
        sections.add(new ArrayList<>());
        return this;
    }

    public Table section(String heading) {
        return section().paragraph(heading);
    }

    /** Text that starts at the left margin. */
    public Table paragraph(String text) {
        return add(null, text, true);
    }

    /** An indented sentence. */
    public Table note(String text) {
        return add(null, INDENT + text, true);
    }

    public Table columns(TextColumns columns) {
        columns.lines().forEach(this::verbatim);
        return this;
    }

    /** The text for a terminal of this many columns. A wrapped row goes on under its own first word. */
    public String toString(int width) {
        var text = new StringBuilder();
        for (List<Line> section : sections) {
            if (!section.isEmpty() && !text.isEmpty()) {
                text.append('\n');
            }
            int labelWidth = LEAST_LABEL_WIDTH;
            for (Line line : section) {
                labelWidth = Math.max(labelWidth, line.label == null ? 0 : line.label.length() + 2);
            }
            for (Line line : section) {
                String body = line.label == null ? line.text.stripLeading() : line.text;
                String margin = line.label == null
                        ? line.text.substring(0, line.text.length() - body.length())
                        : INDENT + line.label + " ".repeat(labelWidth - line.label.length());
                text.append(hang(margin, body, line.wraps ? width : UNLIMITED)).append('\n');
            }
        }
        return text.toString();
    }

    @Override
    public String toString() {
        return toString(UNLIMITED);
    }

    /** Puts the text after the margin, and wraps it so that each further line is indented as far. */
    public static String hang(String margin, String text, int width) {
        int room = width - margin.length();
        boolean whole = text.length() <= room || room < LEAST_WRAPPED_WIDTH;
        return (margin + (whole ? text : WordUtils.wrap(text, room, "\n" + " ".repeat(margin.length()), false)))
                .stripTrailing();
    }

    private Table add(@Nullable String label, String text, boolean wraps) {
        sections.get(sections.size() - 1)
                .add(new Line(label == null ? null : Printable.line(label), Printable.line(text), wraps));
        return this;
    }
}
