package org.flowverifier.controller.report.internal;

import java.util.List;

/** A table of results. The cells are plain text. */
public record Table(List<Heading> headings, List<List<String>> rows) {

    public enum Kind {
        TEXT,
        /** Text that must not be broken across lines, such as a date. */
        WHOLE,
        /** Aligned on the decimal point. */
        NUMBER
    }

    public record Heading(String title, Kind kind) {}

    public static Heading text(String title) {
        return new Heading(title, Kind.TEXT);
    }

    static Heading whole(String title) {
        return new Heading(title, Kind.WHOLE);
    }

    static Heading number(String title) {
        return new Heading(title, Kind.NUMBER);
    }

    /** How many digits' width of space after a cell puts its decimal point under the others of its column. */
    double paddingDigits(String cell, int column) {
        double widest = rows.stream()
                .map(row -> row.get(column))
                .mapToDouble(Table::fractionWidth)
                .max()
                .orElse(0);
        return isPlainNumber(cell) ? widest - fractionWidth(cell) : 0;
    }

    /** The point counts as half a digit. */
    private static double fractionWidth(String cell) {
        return isPlainNumber(cell) && cell.contains(".") ? cell.length() - cell.indexOf('.') - 0.5 : 0;
    }

    private static boolean isPlainNumber(String cell) {
        return cell.matches("[+−±]?[\\d.]+");
    }
}
