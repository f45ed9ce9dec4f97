package org.flowverifier.controller.campaign;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.config.Config;
import org.flowverifier.metrology.Words;

/** All that a seed decides. A change in what is drawn changes every seed, and with it the seeds that are kept as tests. */
record Scenario(long seed, Setup setup, List<FaultEvent> events) {
    /** Which faults a piston's seeds draw. */
    enum PistonFaults {
        STANDARD,
        ADDED,
        NONE
    }

    /** What a piston has with which to find a second hole. */
    enum PistonRig {
        /** Neither of the others: the standard plumbing, in its first run. */
        PLAIN,
        /** The standard plumbing, with a named leak and one earlier, sound run. */
        HISTORY,
        /** The optional outlet valve, and no earlier run. */
        OUTLET_VALVE
    }

    /** The seeds from here on are for the runs that give a piston its history. */
    static final long EARLIER_SEEDS = 1L << 40;

    /** The time that the two blanks add to a run. */
    private static final double BLANKS_S = 120;

    static Scenario of(long seed) {
        return of(seed, PistonFaults.STANDARD, PistonRig.PLAIN);
    }

    /** The other rigs' seeds are the same with any of these choices. */
    static Scenario of(long seed, PistonFaults faults, PistonRig pistonRig) {
        var random = new SeededRandom(seed);
        Setup setup = Setup.draw(random);
        boolean piston = setup.rig() == Rig.PISTON;
        int count = random.chance(0.25) ? 2 : 1;
        List<FaultEvent> events = Stream.generate(() -> piston && faults == PistonFaults.ADDED
                        ? FaultEvent.drawAdded(random, setup)
                        : FaultEvent.draw(random, setup))
                .limit(piston && faults == PistonFaults.NONE ? 0 : count)
                .toList();
        Setup fitted = switch (piston ? pistonRig : PistonRig.PLAIN) {
            case PLAIN -> setup;
            case HISTORY -> setup.withPistonKey("leak_name = 'first'", 0);
            case OUTLET_VALVE -> setup.withPistonKey("outlet_valve = true", BLANKS_S);
        };
        double longer = fitted.lengthS() / setup.lengthS();
        return new Scenario(
                seed,
                fitted,
                events.stream().map(event -> event.stretched(longer)).toList());
    }

    /** The same rig without faults, and with other noise. */
    Scenario earlierRun() {
        return new Scenario(seed + EARLIER_SEEDS, setup, List.of());
    }

    /** Its state directory is the folder, if the run is to have one. */
    Config config(Optional<Path> folder) {
        String text = setup.configText();
        // Some gauges are at the inlet, and the box is not told. It could make no use of a low limit then.
        boolean placed = setup.rig() == Rig.TUBE && (seed % 2 == 0 || !text.contains("'120000 Pa'"));
        // The tank's plant takes this one from its config.
        String deaf = all(FaultKind.DEAD_MICROPHONE)
                .findFirst()
                .map(event -> Words.format("fault = 'dead-microphone'\nfault_time = '%.2f s'\n", event.atS()))
                .orElse("");
        return Config.parse(
                String.join(
                        "\n",
                        "[service]\nstate_directory = '.'",
                        placed ? text.replace("[rate_of_rise]", "[rate_of_rise]\ngauge_position = '1.55 m'") : text,
                        text.contains("[simulator]") ? "" : "[simulator]",
                        "seed = " + seed,
                        deaf),
                folder.orElse(Path.of("/")));
    }

    Stream<FaultEvent> all(FaultKind kind) {
        return events.stream().filter(event -> event.kind() == kind);
    }

    /** What the faults of a kind, whose sizes are rates, have added up to. */
    double drifted(FaultKind kind, double timeS) {
        double sum = 0;
        for (FaultEvent event : events) {
            sum += event.kind() == kind ? event.size() * Math.max(0, event.ageS(timeS)) : 0;
        }
        return sum;
    }

    /** The sum of the sizes of the faults of a kind. */
    double total(FaultKind kind) {
        double sum = 0;
        for (FaultEvent event : events) {
            sum += event.kind() == kind ? event.size() : 0;
        }
        return sum;
    }

    boolean hasBegun(FaultKind kind, double timeS) {
        for (FaultEvent event : events) {
            if (event.kind() == kind && event.ageS(timeS) >= 0) {
                return true;
            }
        }
        return false;
    }

    @Override
    public String toString() {
        return "seed " + seed + ", " + Words.label(setup.rig()) + " "
                + setup.request().options() + ": " + events;
    }
}
