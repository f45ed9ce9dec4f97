package org.flowverifier.controller.wiring;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Run;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.methods.internal.rateofrise.SimulatedTubes;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.service.Measurement;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.units.Constants;
import org.flowverifier.simulator.Plant;
import org.flowverifier.simulator.rateofrise.TubePlant;

/** One run of the whole controller on the built-in plant, with a note of what the plant went through. */
final class Bench implements Plant {
    final Rigs.Log log = new Rigs.Log();
    final Set<String> everOpenInFill = new HashSet<>();
    Set<String> open = Set.of();
    double highestPa;
    double lastPa;
    double pressureBeforeFillPa;
    double timeS;
    final Result result;
    private final Plant plant;

    /** On the ideal plant. */
    Bench(String gas, String nominal, double trueSccm, String... config) {
        this(Rigs.request(gas, nominal).parse(), trueSccm, Rigs.ideal(config));
    }

    Bench(Request request, double trueSccm, Config config) {
        this(request, config, tubes(config, request.gas(), trueSccm));
    }

    Bench(Request request, Config config, Plant plant) {
        this.plant = plant;
        result = Measurement.alone(
                config,
                request,
                new SimulatedHardware(config, () -> new SimulatedTubes(config, this), Double.POSITIVE_INFINITY),
                log);
    }

    static TubePlant tubes(Config config, Gas gas, double trueSccm) {
        TubePlant tubes = SimulatedTubes.builtIn(config);
        tubes.connect(gas, trueSccm * Constants.MOL_PER_S_PER_SCCM);
        return tubes;
    }

    /** Holds valves open for ever, and from the second second on calls the step and the consumer. */
    static Run holding(Set<Valve> valves, Consumer<Sample> step, Consumer<Sample> consumer) {
        return new Run(
                new Sequence() {
                    @Override
                    public boolean step(Sample sample) {
                        if (sample.timeS() > 1) {
                            step.accept(sample);
                        }
                        return true;
                    }

                    @Override
                    public String stage() {
                        return "scripted";
                    }

                    @Override
                    public Set<Valve> valves() {
                        return valves;
                    }
                },
                consumer,
                sample -> {});
    }

    double detail(String name) {
        return ((Number) result.details().get(name)).doubleValue();
    }

    @Override
    public Reading step(double durationS, Set<String> valves) {
        Reading reading = plant.step(durationS, valves);
        open = valves;
        timeS += durationS;
        lastPa = reading.pressurePa();
        highestPa = Math.max(highestPa, lastPa);
        if (valves.contains("inlet")) {
            everOpenInFill.addAll(valves);
        } else if (everOpenInFill.isEmpty()) {
            pressureBeforeFillPa = lastPa;
        }
        return reading;
    }
}
