package org.flowverifier.controller.logs;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flowverifier.metrology.InputException;

/** Splits lines into cells at one separator. A space as the separator means any run of whitespace. */
record Cells(char separator) {
    static final int LONGEST_LINE = 1 << 16;
    static final int MOST_COLUMNS = 1024;

    private static final char UNUSED = '\u0001';
    private static final Pattern BLANKS = Pattern.compile("\\h+");
    /** Matches a quoted string, a date with its time, or any text up to whitespace. */
    private static final Pattern WORD = Pattern.compile(
            "\"[^\"]*\"|(?:\\d{1,4}[-./]\\d{1,2}[-./]\\d{1,4} )?\\d{1,2}:[\\d:.,]+(?: [AP]M)?(?!\\H)|\\H+");

    CsvReader<CsvRow> reader(Reader text) {
        return reader(text, index -> true);
    }

    /** Only the cells whose index is numeric are read quickly as numbers. */
    CsvReader<CsvRow> reader(Reader text, IntPredicate numeric) {
        return CsvReader.builder()
                .fieldSeparator(separator == ' ' ? UNUSED : separator)
                .quoteCharacter(separator == ' ' ? '\u0002' : '"')
                .maxBufferSize(LONGEST_LINE)
                .build(new RowCollector(numeric), text);
    }

    /** A quick test. If it is false, the line is one cell. */
    boolean maySplit(String line) {
        if (separator != ' ') {
            return line.indexOf(separator) >= 0;
        }
        for (int i = 0; i < line.length(); i++) {
            if (isSpecial(line.charAt(i))) {
                return true;
            }
        }
        return false;
    }

    List<String> of(CsvRow row) {
        List<String> cells = separator == ' '
                ? WORD.matcher(row.raw(0))
                        .results()
                        .map(word -> tidied(word.group()))
                        .toList()
                : row;
        if (cells.size() > MOST_COLUMNS) {
            throw new InputException(
                    "there are more than " + MOST_COLUMNS + " columns. Export only those that matter.");
        }
        return cells;
    }

    /** The CSV parser keeps a quote that follows a space, so it is removed here. Most fields need no change. */
    static String tidied(String field) {
        for (int i = 0; i < field.length(); i++) {
            if (isSpecial(field.charAt(i))) {
                return field.replace('\u00A0', ' ')
                        .replace('\u202F', ' ')
                        .replace('\u2212', '-')
                        .replace('"', ' ')
                        .strip();
            }
        }
        return field;
    }

    /** Whether the character may be a blank or a quote. */
    private static boolean isSpecial(char character) {
        return character <= '"' || character > '~';
    }

    /**
     * Splits a line that may be a title, and so may contain anything. It returns no cells if the line cannot be parsed.
     */
    List<String> of(String line) {
        try {
            return reader(new StringReader(line)).stream()
                    .findFirst()
                    .map(this::of)
                    .orElse(List.of());
        } catch (CsvParseException | InputException notCells) {
            return List.of();
        }
    }

    /**
     * Splits a header line. In a space-separated file a heading may have several words, and ends at its unit or at a
     * wider gap.
     */
    List<String> headings(String line, int width) {
        List<String> asWritten = of(line);
        // A percent sign that fills the first column is that column's unit, and not the mark of a comment.
        if (separator != ' ' && asWritten.size() == width && asWritten.get(0).equals("%")) {
            return asWritten;
        }
        String bare = line.replaceFirst("^\\h*(#+|//|%)\\h*", "");
        List<String> words = of(bare);
        if (separator != ' ' || words.size() == width) {
            return words;
        }
        List<String> grouped = new ArrayList<>();
        var heading = new StringJoiner(" ");
        for (String word : words) {
            if (word.matches("(?s).*[)\\]]") || Heading.of("t " + word).unit().isPresent()) {
                grouped.add(heading.add(word).toString());
                heading = new StringJoiner(" ");
            } else {
                heading.add(word);
            }
        }
        // Words after the last unit may be a scale factor, so they are kept with that heading.
        if (heading.length() > 0 && width > 0 && grouped.size() == width) {
            grouped.set(width - 1, grouped.get(width - 1) + " " + heading);
        }
        List<String> joinedStamp =
                Stream.concat(Stream.of("time"), words.stream().skip(2)).toList();
        return Stream.of(
                        List.of(bare.strip().split("\\h{2,}", -1)),
                        List.of(BLANKS.split(bare.strip().replaceAll("\\h+(?=[(\\[/])|(?<=/)\\h+", "_"), -1)),
                        grouped,
                        words.size() > 2 && words.get(0).matches("(?i)dat(e|um)") ? joinedStamp : words)
                .filter(found -> found.size() == width)
                .findFirst()
                .orElse(words);
    }
}
