package org.flowverifier.controller.config.internal;

/** What one make of gauge needs beyond the common keys, such as a port. Each make has a record that implements it. */
public interface GaugeSettings {
    /** The default make. The keys of an analog gauge are all in its calibration. */
    GaugeSettings ANALOG = () -> "analog";

    /** The name of the {@link GaugeReader} that read these settings. */
    String make();

    /** The step between two readings that the gauge can report, or 0 if its noise hides the steps. */
    default double resolutionPa() {
        return 0;
    }
}
