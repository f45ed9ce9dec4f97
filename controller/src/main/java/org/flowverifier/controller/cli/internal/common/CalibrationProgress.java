package org.flowverifier.controller.cli.internal.common;

import java.io.PrintWriter;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.flowverifier.controller.cli.internal.text.FigureText;
import org.flowverifier.controller.cli.internal.text.Printable;
import org.flowverifier.controller.cli.internal.text.Table;
import org.flowverifier.controller.mfc.internal.CalibrationStep;
import org.flowverifier.controller.result.internal.Rounded;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;

/** Prints one line for each finished point of an MFC's calibration. On a terminal, a progress bar stands below those lines. */
final class CalibrationProgress {
    private static final String ERASE_LINE = "\r\u001b[K";
    private static final int BAR_WIDTH = 16;
    private static final double REDRAW_S = 0.2;

    /** A point that takes longer than expected holds the bar at this fraction of its share. */
    private static final double NEARLY_DONE = 0.9;

    private final PrintWriter out;
    private final OptionalInt terminalWidth;
    private final TimeLeft timeLeft = new TimeLeft();

    private @Nullable CalibrationStep current;
    private double startedS;
    private double drawnS;
    private boolean barShown;

    /** Without a terminal's width, it prints plain lines only. */
    CalibrationProgress(PrintWriter out, OptionalInt terminalWidth) {
        this.out = out;
        this.terminalWidth = terminalWidth;
    }

    void step(CalibrationStep step, double nowS) {
        CalibrationStep.Outcome outcome = step.outcome();
        if (outcome == null) {
            if (step.number() == 1) {
                out.println(plan(step));
            }
            current = step;
            startedS = nowS;
            draw(step, "setting", nowS);
            return;
        }
        current = null;
        timeLeft.finished(step, nowS - startedS);
        erase();
        String left = terminalWidth.isPresent() || step.number() == step.count()
                ? ""
                : " (" + TimeLeft.words(timeLeft.seconds(step.next(), 0).orElseThrow()) + ")";
        out.println(
                Table.hang(heading(step), Printable.line(text(outcome)) + left, terminalWidth.orElse(Table.UNLIMITED)));
    }

    void stage(String stage, double nowS) {
        CalibrationStep step = current;
        if (step != null && (!barShown || nowS - drawnS >= REDRAW_S)) {
            draw(step, stage, nowS);
        }
    }

    /** Removes the bar, so that something else can be printed. */
    void erase() {
        if (barShown) {
            out.print(ERASE_LINE);
            out.flush();
            barShown = false;
        }
    }

    private void draw(CalibrationStep step, String stage, double nowS) {
        if (terminalWidth.isEmpty()) {
            return;
        }
        double elapsedS = nowS - startedS;
        double ofPoint = Math.min(
                NEARLY_DONE, elapsedS / timeLeft.expectedS(step, step.number()).orElse(Double.POSITIVE_INFINITY));
        int filled = (int) (BAR_WIDTH * (step.number() - 1 + ofPoint) / step.count());
        OptionalDouble leftS = timeLeft.seconds(step, elapsedS);
        String bar = Words.format(
                "[%s%s] Point %d of %d, %s %s, %s%s",
                "#".repeat(filled),
                ".".repeat(BAR_WIDTH - filled),
                step.number(),
                step.count(),
                setpoint(step.setpoint(), step),
                step.point().way(),
                leftS.isPresent() ? TimeLeft.words(leftS.getAsDouble()) + ", " : "",
                stage);
        // A line that reached the last column would wrap, and could not be erased.
        out.print(ERASE_LINE + bar.substring(0, Math.min(bar.length(), terminalWidth.getAsInt() - 1)));
        out.flush();
        barShown = true;
        drawnS = nowS;
    }

    private static String plan(CalibrationStep step) {
        List<Double> setpoints = step.setpoints();
        String range = setpoints.size() == 1
                ? "at " + setpoint(setpoints.get(0), step)
                : "from " + Words.digits(setpoints.get(0), 6) + " up to "
                        + setpoint(setpoints.get(setpoints.size() - 1), step) + " and down again";
        return "Measuring " + step.count() + (step.count() == 1 ? " point " : " points ") + range + ". Ctrl-C stops.";
    }

    private static String heading(CalibrationStep step) {
        int widest = step.setpoints().stream()
                .mapToInt(value -> setpoint(value, step).length())
                .max()
                .orElseThrow();
        return Words.format(
                "Point %" + String.valueOf(step.count()).length() + "d of %d  %" + widest + "s %-4s  ",
                step.number(),
                step.count(),
                setpoint(step.setpoint(), step),
                step.point().way());
    }

    private static String setpoint(double value, CalibrationStep step) {
        return Words.digits(value, 6) + " " + step.unit();
    }

    private static String text(CalibrationStep.Outcome outcome) {
        return outcome.problem() != null
                ? "INVALID: " + outcome.problem()
                : "error "
                        + Rounded.plain(outcome.errorPercent(), outcome.expandedPercent())
                                .signed()
                                .interval() + " %"
                        + (outcome.verdict() == null ? "" : "  " + FigureText.verdict(outcome.verdict()));
    }
}
