package org.flowverifier.controller.plot;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.series.Columns;

/** Draws a plot. Its words are escaped, since they may come from a user's file. */
final class Svg {
    private static final int WIDTH_PX = 800;
    private static final int LEFT_PX = 100;
    private static final int RIGHT_PX = 780;
    private static final int TOP_PX = 50;
    private static final int PANEL_PX = 170;
    private static final int GAP_PX = 30;
    private static final int MOST_DOTS = 60;
    /** Okabe and Ito's palette, whose colours colour-blind readers can tell apart. */
    private static final List<String> COLOURS = List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7");

    private final StringBuilder text = new StringBuilder();

    Svg(Plot plot) {
        int bottomPx = TOP_PX + plot.panels().size() * (PANEL_PX + GAP_PX) - GAP_PX;
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d' font-family='sans-serif' font-size='12'>",
                WIDTH_PX, bottomPx + 50);
        add("<rect width='100%%' height='100%%' fill='white'/>");
        words(LEFT_PX, 22, "font-size='15'", plot.title());
        Axis x = Axis.fitting(
                values(plot.panels().stream().flatMap(panel -> panel.curves().stream()), 0), 0.01, LEFT_PX, RIGHT_PX);
        for (int i = 0; i < plot.panels().size(); i++) {
            panel(plot.panels().get(i), x, TOP_PX + i * (PANEL_PX + GAP_PX), plot.shaded());
        }
        for (double tick : x.ticks()) {
            words(x.pixel(tick), bottomPx + 16, "text-anchor='middle'", Words.digits(tick, 11));
        }
        words((LEFT_PX + RIGHT_PX) / 2.0, bottomPx + 38, "text-anchor='middle'", plot.xLabel());
        add("</svg>");
    }

    String text() {
        return text.toString();
    }

    private void panel(Plot.Panel panel, Axis x, int topPx, List<Plot.Span> shaded) {
        int bottomPx = topPx + PANEL_PX;
        Axis y = panel.range()
                .map(range -> new Axis(range.from(), range.to(), bottomPx, topPx))
                .orElseGet(() -> Axis.fitting(values(panel.curves().stream(), 1), 0.06, bottomPx, topPx));
        for (Plot.Span span : shaded) {
            add(
                    "<rect x='%.1f' y='%d' width='%.1f' height='%d' fill='#fdf3d0'/>",
                    x.pixel(span.from()), topPx, x.pixel(span.to()) - x.pixel(span.from()), PANEL_PX);
        }
        for (double tick : x.ticks()) {
            add("<path d='M%.1f %dV%d' stroke='#ddd'/>", x.pixel(tick), topPx, bottomPx);
        }
        for (double tick : y.ticks()) {
            add("<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT_PX, y.pixel(tick), RIGHT_PX);
            words(LEFT_PX - 6, y.pixel(tick) + 4, "text-anchor='end'", Words.digits(tick, 11));
        }
        add(
                "<rect x='%d' y='%d' width='%d' height='%d' fill='none' stroke='#444'/>",
                LEFT_PX, topPx, RIGHT_PX - LEFT_PX, PANEL_PX);
        words(-(topPx + bottomPx) / 2.0, 18, "text-anchor='middle' transform='rotate(-90)'", panel.yLabel());
        for (int i = 0; i < panel.curves().size(); i++) {
            String colour = COLOURS.get(i % COLOURS.size());
            curve(panel.curves().get(i).rows(), x, y, colour);
            words(
                    LEFT_PX + 170.0 * i,
                    topPx - 6,
                    "fill='" + colour + "'",
                    panel.curves().get(i).name());
        }
    }

    private void curve(Columns rows, Axis x, Axis y, String colour) {
        var points = new StringJoiner(" ");
        for (int i = 0; i < rows.size(); i++) {
            if (Double.isFinite(rows.get(0, i) + rows.get(1, i))) {
                points.add(Words.format("%.1f,%.1f", x.pixel(rows.get(0, i)), y.pixel(rows.get(1, i))));
                if (rows.size() <= MOST_DOTS) {
                    add(
                            "<circle cx='%.1f' cy='%.1f' r='2.5' fill='%s'/>",
                            x.pixel(rows.get(0, i)), y.pixel(rows.get(1, i)), colour);
                }
            }
        }
        add("<polyline fill='none' stroke='%s' stroke-width='1.2' points='%s'/>", colour, points);
    }

    private void words(double xPx, double yPx, String attributes, String words) {
        add("<text x='%.1f' y='%.1f' %s>%s</text>", xPx, yPx, attributes, StringEscapeUtils.escapeXml10(words));
    }

    private void add(String pattern, Object... values) {
        text.append(Words.format(pattern, values)).append('\n');
    }

    private static DoubleStream values(Stream<Plot.Curve> curves, int column) {
        return curves.flatMapToDouble(curve -> Arrays.stream(curve.rows().column(column)));
    }
}
