package org.flowverifier.controller.loop;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.flowverifier.controller.Json;
import org.flowverifier.drivers.Valve;

/** The ring's consumer that keeps the latest values, and tells a run's watcher of its progress. */
final class LiveValues implements Consumer<Sample> {
    private static final double PROGRESS_PERIOD_S = 1;

    private final boolean simulated;
    private final List<String> channels;
    private volatile Live latest;
    private double reportedS;

    LiveValues(boolean simulated, List<String> channels) {
        this.channels = channels;
        this.simulated = simulated;
        latest = describe(new Sample());
    }

    Live latest() {
        return latest;
    }

    @Override
    public void accept(Sample sample) {
        Live live = describe(sample);
        if (sample.run != null
                && (!sample.stage.equals(latest.stage()) || Math.abs(sample.timeS - reportedS) >= PROGRESS_PERIOD_S)) {
            reportedS = sample.timeS;
            sample.run.progress.offer(live);
        }
        latest = live;
    }

    private Live describe(Sample sample) {
        Map<String, Double> readings = new LinkedHashMap<>();
        for (int i = 0; i < channels.size(); i++) {
            if (!Double.isNaN(sample.channels[i])) {
                readings.put(channels.get(i), sample.channels[i]);
            }
        }
        OptionalDouble flow = sample.run == null ? OptionalDouble.empty() : sample.run.flowEstimate.get();
        return new Live(
                Json.SCHEMA,
                simulated,
                sample.stage,
                sample.run == null ? null : sample.timeS,
                Double.isNaN(sample.pressurePa) || sample.overRange ? null : sample.pressurePa,
                Double.isNaN(sample.wallK) ? null : sample.wallK,
                sample.valves.stream().map(Valve::label).toList(),
                readings.isEmpty() ? null : readings,
                flow.isPresent() ? Double.valueOf(flow.getAsDouble()) : null);
    }
}
