package org.flowverifier.controller.plot;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.metrology.series.Columns;

/** Panels above one another, on one x axis. */
public record Plot(String title, String xLabel, List<Panel> panels, List<Span> shaded) {
    /** Curves on one y axis, which fits them unless it is given a range. */
    public record Panel(String yLabel, List<Curve> curves, Optional<Span> range) {
        public static Panel of(String yLabel, Curve... curves) {
            return new Panel(yLabel, List.of(curves), Optional.empty());
        }
    }

    /** The rows have x in column 0 and y in column 1. A curve without a name is left out of the legend. */
    public record Curve(String name, Columns rows) {}

    public record Span(double from, double to) {}

    public String svg() {
        return new Svg(this).text();
    }

    public void save(Path file) {
        TextFiles.write(file, svg());
    }
}
