package org.flowverifier.controller.cli.internal.text;

import org.flowverifier.metrology.Words;

/** Labelled lines for a person to read. */
public final class Table {
    private final StringBuilder text;

    public Table(String title) {
        text = new StringBuilder(title).append('\n');
    }

    public Table row(String label, String pattern, Object... values) {
        text.append(Words.format("  %-15s%s\n", label, Words.format(pattern, values)));
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
