package org.flowverifier.controller.config;

import java.util.List;
import org.flowverifier.controller.config.internal.GradientTruth;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** The keys of {@code [simulator]} that only a tank has. */
public record TankTruth(
        double startPa,
        double gasOffsetK,
        boolean regulated,
        double plumeK,
        double latencyS,
        double transducerDelayS,
        double hum,
        double humHz,
        double dropoutPeriodS,
        double audioClockError,
        GradientTruth gradients) {
    static final List<String> KEYS = List.of(
            "start_pressure",
            "gas_temperature",
            "outlet",
            "plume",
            "latency",
            "transducer_delay",
            "hum",
            "hum_frequency",
            "dropout_period",
            "audio_clock_error",
            "plume_share",
            "plume_width",
            "end_layer_share",
            "collapse_time",
            "mfc_gain",
            "mfc_bow",
            "mfc_hysteresis");

    /** For a tank without gradients other than the plume's. */
    public TankTruth(
            double startPa,
            double gasOffsetK,
            boolean regulated,
            double plumeK,
            double latencyS,
            double transducerDelayS,
            double hum,
            double humHz,
            double dropoutPeriodS,
            double audioClockError) {
        this(
                startPa,
                gasOffsetK,
                regulated,
                plumeK,
                latencyS,
                transducerDelayS,
                hum,
                humHz,
                dropoutPeriodS,
                audioClockError,
                GradientTruth.NONE);
    }

    static TankTruth read(Section section, double wallK) {
        return new TankTruth(
                section.value("start_pressure", "1.3 MPa", new Range(Dimension.PRESSURE, "100 kPa", "10 MPa")),
                section.quantity("gas_temperature", new Range(Dimension.TEMPERATURE, "220 K", "400 K"))
                                .map(Quantity::value)
                                .orElse(wallK)
                        - wallK,
                section.choice("outlet", "regulated", "unregulated").equals("regulated"),
                section.temperatureDifference("plume", 0, "50 K"),
                section.value("latency", "60 ms", new Range(Dimension.TIME, "0 s", "1 s")),
                section.value("transducer_delay", "0 s", new Range(Dimension.TIME, "0 s", "100 ms")),
                section.number("hum", 0.01, 0, 0.5),
                section.value("hum_frequency", "180 Hz", new Range(Dimension.FREQUENCY, "10 Hz", "4 kHz")),
                section.quantity("dropout_period", new Range(Dimension.TIME, "0.1 s", "1000 h"))
                        .map(Quantity::value)
                        .orElse(Double.POSITIVE_INFINITY),
                section.value("audio_clock_error", "0 ppm", new Range(Dimension.RATIO, "-2 %", "2 %")),
                GradientTruth.read(section));
    }
}
