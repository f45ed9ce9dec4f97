package org.flowverifier.controller.calibration;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.jspecify.annotations.Nullable;

/** The stored calibrations, oldest first. */
public record Calibrations(List<Calibration> all) {
    public static final Calibrations NONE = new Calibrations(List.of());

    /** The latest calibration of that name for each subject. */
    public List<Calibration> latest(String name) {
        Map<String, Calibration> bySubject = new LinkedHashMap<>();
        all.stream()
                .filter(found -> found.name().equals(name))
                .forEach(found -> bySubject.put(String.valueOf(found.subject()), found));
        return List.copyOf(bySubject.values());
    }

    public Optional<Calibration> latest(String name, @Nullable String subject) {
        return latest(name).stream()
                .filter(found -> Objects.equals(found.subject(), subject))
                .findFirst();
    }

    public Use use() {
        return new Use(this);
    }

    /** Looks up calibrations and remembers which were used, so that the result can list them. */
    public static final class Use {
        private final Calibrations stored;
        private final Set<Calibration> used = new LinkedHashSet<>();

        private Use(Calibrations stored) {
            this.stored = stored;
        }

        /** The stored value, unless someone has changed the config's since it was found. */
        public Estimate over(Estimate configured, String name, @Nullable String subject) {
            return stored.latest(name, subject)
                    .filter(found -> found.replaces() == null || found.replaces() == configured.value())
                    .map(this::take)
                    .orElse(configured);
        }

        public Estimate take(Calibration calibration) {
            used.add(calibration);
            return calibration.estimate();
        }

        public List<Calibration> used() {
            return List.copyOf(used);
        }
    }
}
