package org.flowverifier.controller.plot.internal;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.flowverifier.metrology.Words;

/**
 * Errors with their error bars, the zero line and both tolerance limits. A second panel shows the same errors enlarged,
 * because an uncertainty is often too small to see beside its tolerance.
 *
 * @param tolerance the upper limit. The lower one is its mirror image
 */
public record ErrorChart(Scale scale, String errorTitle, List<Series> series, List<Vertex> tolerance) {
    private static final int WIDTH_PX = 800;
    private static final int PANEL_WIDTH_PX = 322;
    private static final int LEFT_PANEL_PX = 68;
    private static final int RIGHT_PANEL_PX = 458;
    private static final int TOP_PX = 20;
    private static final int BOTTOM_PX = 190;
    private static final int LEGEND_PX = BOTTOM_PX + 54;
    private static final double LEGEND_CHARACTER_PX = 6.8;
    private static final double CAP_PX = 4.5;

    /** Each has its own shape as well as its own colour, for a print in black and white. */
    public enum Marker {
        UP("m0 -3.5l3.2 5.6h-6.4z"),
        DOWN("m0 3.5l3.2 -5.6h-6.4z"),
        SQUARE("m-2.4 -2.4h4.8v4.8h-4.8z");

        private final String outline;

        Marker(String outline) {
            this.outline = outline;
        }

        private String colour() {
            return SvgText.COLOURS.get(
                    switch (this) {
                        case UP -> 0;
                        case DOWN -> 1;
                        case SQUARE -> 2;
                    });
        }
    }

    public record Vertex(double x, double y) {}

    /** A hollow point's marker is drawn as an outline. */
    public record Point(double x, double error, double expandedUncertainty, boolean hollow) {}

    /** Points of one colour, with a line: a trend, or one through the points. The line may be empty. */
    public record Series(String name, Marker marker, List<Point> points, List<Vertex> line) {}

    public String svg() {
        var svg = new SvgText(WIDTH_PX, LEGEND_PX + 8);
        DoubleStream limits = tolerance.stream().flatMapToDouble(limit -> DoubleStream.of(limit.y, -limit.y));
        panel(
                svg,
                tolerance.isEmpty() ? "Against zero" : "Against the tolerance",
                LEFT_PANEL_PX,
                DoubleStream.concat(DoubleStream.concat(DoubleStream.of(0), limits), barEnds()));
        panel(svg, "Enlarged", RIGHT_PANEL_PX, barEnds());
        svg.uprightWords(13, (TOP_PX + BOTTOM_PX) / 2.0, errorTitle);
        legend(svg);
        return svg.finish();
    }

    private DoubleStream barEnds() {
        return series.stream()
                .flatMap(each -> each.points.stream())
                .flatMapToDouble(point -> DoubleStream.of(
                        point.error - point.expandedUncertainty, point.error + point.expandedUncertainty));
    }

    private void panel(SvgText svg, String title, int leftPx, DoubleStream shown) {
        int rightPx = leftPx + PANEL_WIDTH_PX;
        var x = new Axis(scale.low(), scale.high(), leftPx, rightPx);
        Axis y = Axis.fitting(shown, 0.08, BOTTOM_PX, TOP_PX);
        svg.words(leftPx, TOP_PX - 6, "fill='#444'", title);
        for (Scale.Tick tick : scale.ticks()) {
            svg.line(x.pixel(tick.value()), TOP_PX, x.pixel(tick.value()), BOTTOM_PX, "stroke='#ddd'");
            svg.words(x.pixel(tick.value()), BOTTOM_PX + 15, SvgText.CENTRED + " font-size='11'", tick.label());
        }
        for (double tick : y.ticks()) {
            svg.line(leftPx, y.pixel(tick), rightPx, y.pixel(tick), "stroke='#ddd'");
            svg.words(leftPx - 5, y.pixel(tick) + 4, "text-anchor='end' font-size='11'", y.label(tick));
        }
        svg.words((leftPx + rightPx) / 2.0, BOTTOM_PX + 32, SvgText.CENTRED, scale.title());
        // An inner picture with the same coordinates cuts off whatever lies outside the panel.
        svg.add(
                "<svg x='%d' y='%d' width='%d' height='%d' viewBox='%1$d %2$d %3$d %4$d'>",
                leftPx, TOP_PX, PANEL_WIDTH_PX, BOTTOM_PX - TOP_PX);
        svg.line(leftPx, y.unclamped(0), rightPx, y.unclamped(0), "class='zero' " + SvgText.ZERO_LINE);
        for (int sign : new int[] {1, -1}) {
            polyline(
                    svg,
                    tolerance.stream()
                            .map(limit -> new Vertex(limit.x, sign * limit.y))
                            .toList(),
                    x,
                    y,
                    "class='tolerance' " + SvgText.TOLERANCE_LINE);
        }
        series.forEach(each -> draw(svg, each, x, y));
        svg.add("</svg>");
        svg.add(
                "<rect x='%d' y='%d' width='%d' height='%d' fill='none' stroke='#444'/>",
                leftPx, TOP_PX, PANEL_WIDTH_PX, BOTTOM_PX - TOP_PX);
    }

    private static void draw(SvgText svg, Series series, Axis x, Axis y) {
        String stroke = "stroke='" + series.marker.colour() + "'";
        for (Point point : series.points) {
            double xPx = x.pixel(point.x);
            svg.add(
                    "<path class='bar' d='M%.1f %.1fh%.1fM%1$.1f %.1fh%3$.1fM%.1f %2$.1fV%4$.1f' %s/>",
                    xPx - CAP_PX,
                    y.pixel(point.error + point.expandedUncertainty),
                    2 * CAP_PX,
                    y.pixel(point.error - point.expandedUncertainty),
                    xPx,
                    stroke);
            marker(svg, series.marker, xPx, y.pixel(point.error), point.hollow);
        }
        polyline(svg, series.line, x, y, "class='series' stroke-width='1.2' " + stroke);
    }

    private static void marker(SvgText svg, Marker marker, double xPx, double yPx, boolean hollow) {
        svg.add(
                "<path d='M%.1f %.1f%s' stroke='%s' fill='%s'/>",
                xPx, yPx, marker.outline, marker.colour(), hollow ? "white" : marker.colour());
    }

    private static void polyline(SvgText svg, List<Vertex> vertices, Axis x, Axis y, String attributes) {
        if (vertices.size() > 1) {
            svg.add(
                    "<polyline %s fill='none' points='%s'/>",
                    attributes,
                    vertices.stream()
                            .map(vertex -> Words.format("%.1f,%.1f", x.unclamped(vertex.x), y.unclamped(vertex.y)))
                            .collect(Collectors.joining(" ")));
        }
    }

    private void legend(SvgText svg) {
        double xPx = LEFT_PANEL_PX;
        for (Series each : series) {
            marker(svg, each.marker, xPx + 4, LEGEND_PX - 4, false);
            svg.words(xPx + 14, LEGEND_PX, "", each.name);
            xPx += 36 + LEGEND_CHARACTER_PX * each.name.length();
        }
        if (!tolerance.isEmpty()) {
            svg.line(xPx, LEGEND_PX - 4, xPx + 24, LEGEND_PX - 4, SvgText.TOLERANCE_LINE);
            svg.words(xPx + 30, LEGEND_PX, "", "Tolerance limits");
        }
    }
}
