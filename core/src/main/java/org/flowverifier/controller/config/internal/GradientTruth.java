package org.flowverifier.controller.config.internal;

import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.metrology.units.Dimension;

/**
 * The keys of {@code [simulator]} that give the built-in tank its temperature gradients.
 *
 * @param plumeShare the share of the gas's cooling that is concentrated in a plume under the port
 * @param endShare the share of that cooling that the layers at the tank's ends are spared
 */
public record GradientTruth(double plumeShare, double plumeWidthM, double endShare, double collapseS) {
    public static final GradientTruth NONE = new GradientTruth(0, 0.05, 0, 20);

    public static GradientTruth read(Section section) {
        var share = new Range(Dimension.RATIO, "0 %", "20 %");
        return new GradientTruth(
                section.value("plume_share", "0 %", share),
                section.value("plume_width", "5 cm", new Range(Dimension.LENGTH, "1 mm", "10 m")),
                section.value("end_layer_share", "0 %", share),
                section.value("collapse_time", "20 s", new Range(Dimension.TIME, "1 s", "10 h")));
    }
}
