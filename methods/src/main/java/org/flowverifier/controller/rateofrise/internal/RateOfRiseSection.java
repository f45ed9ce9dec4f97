package org.flowverifier.controller.rateofrise.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flowverifier.controller.config.RateOfRiseConfig;
import org.flowverifier.controller.config.internal.CommonQuantities;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.config.internal.Section.Range;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.rateofrise.Chamber;
import org.flowverifier.metrology.rateofrise.RiseCurve;
import org.flowverifier.metrology.rateofrise.Tube;
import org.flowverifier.metrology.rateofrise.Vessel;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Quantity;

/** Reads {@code [rate_of_rise]}. */
public final class RateOfRiseSection {
    static final Range VOLUME = new Range(Dimension.VOLUME, "1 mL", "1000 L");

    private static final int MOST_PARALLEL_TUBES = 1000;

    /** A tube is a little longer than its thermal length, and a gauge may be at its very end. */
    private static final double BEYOND_THERMAL_LENGTH = 1.1;

    private RateOfRiseSection() {}

    public static RateOfRiseConfig read(Section section, Path folder, List<Gas> ownGases) {
        boolean chamber = section.choice("vessel", "tube", "chamber").equals("chamber");
        section.allowing(
                Stream.concat(
                                Stream.of(
                                        "vessel",
                                        "volume",
                                        "max_pressure",
                                        "base_pressure",
                                        "leak",
                                        "max_leak",
                                        "clock_uncertainty",
                                        "temperature_rise"),
                                PlumbingKeys.KEYS.stream())
                        .toList(),
                chamber
                        ? List.of("temperature_table")
                        : List.of("length", "gauge_position", "parallel_tubes", "thermal_model_uncertainty"));
        List<String> warnings = new ArrayList<>();
        List<Estimate> volumes = section.quantities("volume", VOLUME).stream()
                .map(stated -> CommonQuantities.volume(stated, warnings))
                .toList();
        if (chamber && volumes.size() != 1) {
            throw section.error("volume", "must be one volume, since a chamber has no partition valve.");
        }
        double maxPa = section.required(
                        "max_pressure",
                        section.quantity("max_pressure", new Range(Dimension.PRESSURE, "10 Pa", "10 MPa")))
                .value();
        double basePa = section.quantity("base_pressure", new Range(Dimension.PRESSURE, "0.1 Pa", "1 MPa"))
                .map(Quantity::value)
                .orElse(Math.min(200, maxPa / 10));
        if (basePa > maxPa / 2) {
            throw section.error("base_pressure", "must be no more than half of max_pressure.");
        }
        return new RateOfRiseConfig(
                chamber
                        ? List.of(new Chamber(volumes.get(0), new RiseCurve.Fixed(Estimate.of(0, 0), 0)))
                        : tubes(section, volumes),
                maxPa,
                basePa,
                section.has("base_pressure"),
                section.quantity("leak", new Range(Dimension.FLOW, "-100 sccm", "100 sccm"))
                        .map(Estimate::of),
                section.value("max_leak", "2 %", CommonQuantities.LEAK_SHARE),
                section.temperatureDifference("thermal_model_uncertainty", 0.0375, "5 K"),
                section.value("clock_uncertainty", "30 ppm", new Range(Dimension.RATIO, "0 %", "1 %")),
                TemperatureRiseKeys.read(
                        section, chamber ? volumes.stream().findFirst() : Optional.empty(), folder, ownGases),
                PlumbingKeys.read(section, warnings),
                warnings.stream().distinct().toList());
    }

    private static List<Vessel> tubes(Section section, List<Estimate> volumes) {
        List<Quantity> lengths = section.quantities("length", new Range(Dimension.LENGTH, "0.05 m", "1000 m"));
        if (volumes.isEmpty() || volumes.size() > 2 || volumes.size() != lengths.size()) {
            throw section.error(
                    "volume",
                    "needs one volume and one length, or two of each: with the partition valve shut, then open.");
        } else if (volumes.size() == 2
                && (volumes.get(1).value() <= volumes.get(0).value()
                        || lengths.get(1).value() < lengths.get(0).value())) {
            throw section.error(
                    "volume", "the second volume and length are those of the whole, so they must be the larger.");
        }
        List<Quantity> positions = section.has("gauge_position")
                ? section.quantities("gauge_position", new Range(Dimension.LENGTH, "0 m", "1000 m"))
                : List.of();
        List<Integer> parallel = section.counts("parallel_tubes", MOST_PARALLEL_TUBES);
        return IntStream.range(0, volumes.size())
                .<Vessel>mapToObj(i -> {
                    int tubes = forVolume(section, "parallel_tubes", parallel, i, volumes.size())
                            .orElse(1);
                    double pathM = lengths.get(i).value() / tubes;
                    Optional<Double> positionM = forVolume(section, "gauge_position", positions, i, volumes.size())
                            .map(Quantity::value);
                    if (positionM.orElse(0.0) > BEYOND_THERMAL_LENGTH * pathM) {
                        throw section.error(
                                "gauge_position",
                                "is the distance from the inlet, and this tube ends at " + Words.digits(pathM, 4)
                                        + " m. Check it, length and parallel_tubes.");
                    }
                    return new Tube(
                            volumes.get(i),
                            Estimate.of(lengths.get(i)),
                            positionM.map(metres -> Math.min(metres, pathM)),
                            tubes);
                })
                .toList();
    }

    /** The value for one of the volumes. A single value applies to all of them. */
    private static <T> Optional<T> forVolume(Section section, String key, List<T> values, int index, int volumes) {
        if (section.has(key) && values.size() != 1 && values.size() != volumes) {
            throw section.error(key, "needs one value, or one for each volume.");
        }
        return values.isEmpty() ? Optional.empty() : Optional.of(values.get(Math.min(index, values.size() - 1)));
    }
}
