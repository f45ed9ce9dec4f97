package org.flowverifier.controller.plot.internal;

import java.util.List;
import org.apache.commons.text.StringEscapeUtils;
import org.flowverifier.metrology.Words;

/** The text of an SVG picture, as it is drawn. Its words are escaped, since they may come from a user's file. */
public final class SvgText {
    /** Okabe and Ito's palette, whose colours colour-blind readers can tell apart. */
    public static final List<String> COLOURS = List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7");

    public static final String CENTRED = "text-anchor='middle'";

    static final String ZERO_LINE = "stroke='#000' stroke-width='1'";
    static final String TOLERANCE_LINE = "stroke='#b00' stroke-width='1.4' stroke-dasharray='6 3'";

    private final StringBuilder text = new StringBuilder();

    public SvgText(int widthPx, int heightPx) {
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d' font-family='sans-serif' font-size='12'>",
                widthPx, heightPx);
        add("<rect width='100%%' height='100%%' fill='white'/>");
    }

    /** Adds markup. The values must not hold a user's text. */
    public void add(String pattern, Object... values) {
        text.append(Words.format(pattern, values)).append('\n');
    }

    public void words(double xPx, double yPx, String attributes, String words) {
        add("<text x='%.1f' y='%.1f' %s>%s</text>", xPx, yPx, attributes, StringEscapeUtils.escapeXml10(words));
    }

    /** Adds words that read upwards, centred on the point. */
    public void uprightWords(double xPx, double yPx, String words) {
        words(-yPx, xPx, CENTRED + " transform='rotate(-90)'", words);
    }

    public void line(double fromX, double fromY, double toX, double toY, String attributes) {
        add("<path d='M%.1f %.1fL%.1f %.1f' %s/>", fromX, fromY, toX, toY, attributes);
    }

    public String finish() {
        return text + "</svg>\n";
    }
}
