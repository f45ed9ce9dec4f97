package org.flowverifier.controller.plot.internal;

/** One error with its error bar, on a horizontal scale between both tolerance limits. All three are in one unit. */
public record ToleranceBar(String title, double error, double expandedUncertainty, double tolerance) {
    private static final int WIDTH_PX = 800;
    private static final int LEFT_PX = 20;
    private static final int RIGHT_PX = 780;
    private static final int TOP_PX = 20;
    private static final int BOTTOM_PX = 66;
    private static final double MIDDLE_PX = (TOP_PX + BOTTOM_PX) / 2.0;

    public String svg() {
        var svg = new SvgText(WIDTH_PX, BOTTOM_PX + 40);
        double reach = 1.2 * Math.max(tolerance, Math.abs(error) + expandedUncertainty);
        var x = new Axis(-reach, reach, LEFT_PX, RIGHT_PX);
        double accepted = Math.max(0, tolerance - expandedUncertainty);
        svg.add(
                "<rect x='%.1f' y='%d' width='%.1f' height='%d' fill='#e3f2e6'/>",
                x.pixel(-accepted), TOP_PX, x.pixel(accepted) - x.pixel(-accepted), BOTTOM_PX - TOP_PX);
        for (double tick : x.ticks()) {
            svg.line(x.pixel(tick), BOTTOM_PX, x.pixel(tick), BOTTOM_PX + 4, "stroke='#444'");
            svg.words(x.pixel(tick), BOTTOM_PX + 17, SvgText.CENTRED, x.label(tick));
        }
        svg.line(x.pixel(0), TOP_PX, x.pixel(0), BOTTOM_PX, "class='zero' " + SvgText.ZERO_LINE);
        for (double limit : new double[] {-tolerance, tolerance}) {
            svg.line(x.pixel(limit), TOP_PX, x.pixel(limit), BOTTOM_PX, "class='tolerance' " + SvgText.TOLERANCE_LINE);
        }
        // Each label runs outwards from its limit, so that the two never meet.
        svg.words(x.pixel(-tolerance) - 3, TOP_PX - 6, "fill='#b00' text-anchor='end'", "Lower limit");
        svg.words(x.pixel(tolerance) + 3, TOP_PX - 6, "fill='#b00'", "Upper limit");
        String colour = SvgText.COLOURS.get(0);
        svg.add(
                "<path class='bar' d='M%.1f %.1fv16m0 -8H%.1fm0 -8v16' stroke='%s' stroke-width='1.5'/>",
                x.pixel(error - expandedUncertainty), MIDDLE_PX - 8, x.pixel(error + expandedUncertainty), colour);
        svg.add("<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'/>", x.pixel(error), MIDDLE_PX, colour);
        svg.add(
                "<rect x='%d' y='%d' width='%d' height='%d' fill='none' stroke='#444'/>",
                LEFT_PX, TOP_PX, RIGHT_PX - LEFT_PX, BOTTOM_PX - TOP_PX);
        svg.words((LEFT_PX + RIGHT_PX) / 2.0, BOTTOM_PX + 35, SvgText.CENTRED, title);
        return svg.finish();
    }
}
