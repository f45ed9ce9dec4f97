package org.flowverifier.controller.cli.internal.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A table with headings, in which each column is as wide as its longest cell and numbers line up at their decimal points. */
public final class TextColumns {
    private static final String GAP = "  ";

    /** The part of a number before its decimal point. A number that a word follows does not count. */
    private static final Pattern WHOLE_PART = Pattern.compile("(\\(?[-+]?\\d+)(\\.\\d+)?(?=$| [^a-z]|e-?\\d+$)");

    private final List<String> headings;
    private final List<List<String>> rows = new ArrayList<>();

    /** A line end in a heading puts the rest, such as its unit, on a line of its own. */
    public TextColumns(List<String> headings) {
        this.headings = headings;
    }

    public TextColumns(String... headings) {
        this(List.of(headings));
    }

    /** Takes one cell for each heading. */
    public TextColumns row(List<String> cells) {
        rows.add(cells.stream().map(Printable::line).toList());
        return this;
    }

    public TextColumns row(String... cells) {
        return row(List.of(cells));
    }

    public int headingLines() {
        return headings.stream()
                .mapToInt(heading -> (int) heading.lines().count())
                .max()
                .orElse(0);
    }

    /** The headings' lines, and then one line for each row. */
    public List<String> lines() {
        int headingLines = headingLines();
        List<StringBuilder> lines = Stream.generate(StringBuilder::new)
                .limit((long) headingLines + rows.size())
                .toList();
        for (int column = 0; column < headings.size(); column++) {
            List<String> cells = new ArrayList<>(headings.get(column).lines().toList());
            cells.addAll(Collections.nCopies(headingLines - cells.size(), ""));
            cells.addAll(aligned(column));
            int width = cells.stream().mapToInt(String::length).max().orElse(0);
            for (int line = 0; line < cells.size(); line++) {
                String cell = cells.get(line);
                lines.get(line)
                        .append(cell)
                        .append(" ".repeat(width - cell.length()))
                        .append(GAP);
            }
        }
        return lines.stream().map(line -> line.toString().stripTrailing()).toList();
    }

    public int width() {
        return lines().stream().mapToInt(String::length).max().orElse(0);
    }

    private List<String> aligned(int column) {
        List<String> cells = rows.stream().map(row -> row.get(column)).toList();
        int widest = cells.stream().mapToInt(TextColumns::wholeLength).max().orElse(0);
        return cells.stream()
                .map(cell -> wholeLength(cell) == 0 ? cell : " ".repeat(widest - wholeLength(cell)) + cell)
                .toList();
    }

    /** It is 0 for a cell that does not start with a number. */
    private static int wholeLength(String cell) {
        Matcher number = WHOLE_PART.matcher(cell);
        return number.lookingAt() ? number.group(1).length() : 0;
    }
}
