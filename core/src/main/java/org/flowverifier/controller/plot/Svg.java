package org.flowverifier.controller.plot;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.flowverifier.controller.plot.internal.Axis;
import org.flowverifier.controller.plot.internal.SvgText;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.series.Columns;

/** Draws a plot. */
final class Svg {
    private static final int WIDTH_PX = 800;
    private static final int LEFT_PX = 100;
    private static final int RIGHT_PX = 780;
    private static final int TOP_PX = 50;
    private static final int PANEL_PX = 170;
    private static final int GAP_PX = 30;
    private static final int MOST_DOTS = 60;

    private final SvgText svg;

    Svg(Plot plot) {
        int bottomPx = TOP_PX + plot.panels().size() * (PANEL_PX + GAP_PX) - GAP_PX;
        svg = new SvgText(WIDTH_PX, bottomPx + 50);
        svg.words(LEFT_PX, 22, "font-size='15'", plot.title());
        Axis x = Axis.fitting(
                values(plot.panels().stream().flatMap(panel -> panel.curves().stream()), 0), 0.01, LEFT_PX, RIGHT_PX);
        for (int i = 0; i < plot.panels().size(); i++) {
            panel(plot.panels().get(i), x, TOP_PX + i * (PANEL_PX + GAP_PX), plot.shaded());
        }
        for (double tick : x.ticks()) {
            svg.words(x.pixel(tick), bottomPx + 16, SvgText.CENTRED, x.label(tick));
        }
        svg.words((LEFT_PX + RIGHT_PX) / 2.0, bottomPx + 38, SvgText.CENTRED, plot.xLabel());
    }

    String text() {
        return svg.finish();
    }

    private void panel(Plot.Panel panel, Axis x, int topPx, List<Plot.Span> shaded) {
        int bottomPx = topPx + PANEL_PX;
        Axis y = panel.range()
                .map(range -> new Axis(range.from(), range.to(), bottomPx, topPx))
                .orElseGet(() -> Axis.fitting(values(panel.curves().stream(), 1), 0.06, bottomPx, topPx));
        for (Plot.Span span : shaded) {
            svg.add(
                    "<rect x='%.1f' y='%d' width='%.1f' height='%d' fill='#fdf3d0'/>",
                    x.pixel(span.from()), topPx, x.pixel(span.to()) - x.pixel(span.from()), PANEL_PX);
        }
        for (double tick : x.ticks()) {
            svg.add("<path d='M%.1f %dV%d' stroke='#ddd'/>", x.pixel(tick), topPx, bottomPx);
        }
        for (double tick : y.ticks()) {
            svg.add("<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT_PX, y.pixel(tick), RIGHT_PX);
            svg.words(LEFT_PX - 6, y.pixel(tick) + 4, "text-anchor='end'", y.label(tick));
        }
        svg.add(
                "<rect x='%d' y='%d' width='%d' height='%d' fill='none' stroke='#444'/>",
                LEFT_PX, topPx, RIGHT_PX - LEFT_PX, PANEL_PX);
        svg.uprightWords(18, (topPx + bottomPx) / 2.0, panel.yLabel());
        for (int i = 0; i < panel.curves().size(); i++) {
            String colour = SvgText.COLOURS.get(i % SvgText.COLOURS.size());
            curve(panel.curves().get(i).rows(), x, y, colour);
            svg.words(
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
                    svg.add(
                            "<circle cx='%.1f' cy='%.1f' r='2.5' fill='%s'/>",
                            x.pixel(rows.get(0, i)), y.pixel(rows.get(1, i)), colour);
                }
            }
        }
        svg.add("<polyline fill='none' stroke='%s' stroke-width='1.2' points='%s'/>", colour, points);
    }

    private static DoubleStream values(Stream<Plot.Curve> curves, int column) {
        return curves.flatMapToDouble(curve -> Arrays.stream(curve.rows().column(column)));
    }
}
