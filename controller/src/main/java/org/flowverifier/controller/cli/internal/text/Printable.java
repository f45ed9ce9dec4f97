package org.flowverifier.controller.cli.internal.text;

import java.util.regex.Pattern;
import org.flowverifier.metrology.Words;

/** Keeps text that users supplied, such as a file's name, from sending commands to the terminal. */
public final class Printable {
    /** The control characters, the Unicode line separators, and the marks that reverse the direction of writing. */
    private static final String UNSAFE = "\\p{Cc}\\u2028-\\u202E\\u2066-\\u2069";

    private static final Pattern ANY = Pattern.compile("[" + UNSAFE + "]");
    private static final Pattern EXCEPT_LINE_ENDS = Pattern.compile("(?!\\r?\\n)[" + UNSAFE + "]");

    private Printable() {}

    /** The text on one line. A line end or a tab becomes a space, and any other control character a question mark. */
    public static String line(String text) {
        return ANY.matcher(text.replace('\n', ' ').replace('\t', ' ')).replaceAll("?");
    }

    /** The same, but it keeps the line ends. */
    public static String lines(String text) {
        return EXCEPT_LINE_ENDS.matcher(text.replace('\t', ' ')).replaceAll("?");
    }

    /** The same JSON document, with the characters escaped that JSON allows in a string but a terminal acts on. */
    public static String json(String document) {
        return ANY.matcher(document)
                .replaceAll(
                        found -> Words.format("\\\\u%04x", (int) found.group().charAt(0)));
    }
}
