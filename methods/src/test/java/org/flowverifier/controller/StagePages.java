package org.flowverifier.controller;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.flowverifier.controller.procedure.internal.StateDiagram;
import org.flowverifier.controller.procedure.internal.StateTable;

/** Keeps the diagrams under docs/stages in step with the state tables from which they are generated. */
public final class StagePages {
    private static final Path DIRECTORY = Path.of("../docs/stages");
    private static final String END = "<!-- end -->";

    private StagePages() {}

    /**
     * Fails unless the page holds the table's diagram between {@code <!-- generated: blockName -->} and {@code <!-- end
     * -->}. With {@code -Dstages.write=true} it first rewrites that part of the page.
     *
     * @param pageUnderDocsStages the page's file name, such as {@code piston.md}
     */
    public static synchronized void assertMatches(
            String pageUnderDocsStages, String blockName, StateTable<?, ?> table) {
        Path page = DIRECTORY.resolve(pageUnderDocsStages);
        String begin = "<!-- generated: " + blockName + " -->";
        String expected = "\n" + StateDiagram.markdown(table);
        try {
            String text = Files.readString(page);
            int from = text.indexOf(begin) + begin.length();
            int to = text.indexOf(END, from);
            if (!text.contains(begin) || to < 0 || text.substring(from, to).contains("<!-- generated:")) {
                throw new AssertionError(page + " needs the line " + begin + ", followed by the line " + END);
            } else if (Boolean.getBoolean("stages.write")) {
                Files.writeString(page, text.substring(0, from) + expected + text.substring(to));
            } else {
                assertThat(text.substring(from, to))
                        .as(
                                "Block %s of docs/stages/%s differs from its state table. To regenerate it, run this test with -Dstages.write=true.",
                                blockName, pageUnderDocsStages)
                        .isEqualTo(expected);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
