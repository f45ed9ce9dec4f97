package org.flowverifier.controller.campaign;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.procedure.Checkup;
import org.flowverifier.controller.procedure.Procedure;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.result.Finding;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.gas.Gas;

/** A method's own station, which also tells when the run ends, and puts the campaign's faults before its estimator. */
record TappedStation(Station station, Consumers consumers, Runnable onEnd) implements Station {
    @Override
    public Procedure begin(Config config, Request request) {
        Procedure procedure = station.begin(config, request);
        return new Procedure() {
            @Override
            public Sequence sequence() {
                return procedure.sequence();
            }

            @Override
            public void estimate(Sample sample) {
                consumers.beforeEstimator();
                procedure.estimate(sample);
            }

            @Override
            public Finding finding() {
                return procedure.finding();
            }
        };
    }

    @Override
    public Checkup checkup(Config config, Optional<Gas> gas, Consumer<Check> sheet) {
        return station.checkup(config, gas, sheet);
    }

    @Override
    public List<String> channels() {
        return station.channels();
    }

    @Override
    public long periodNs() {
        return station.periodNs();
    }

    @Override
    public boolean maySkipIdleCycles() {
        return station.maySkipIdleCycles();
    }

    @Override
    public void start(long nowNs) {
        station.start(nowNs);
    }

    @Override
    public void read(long nowNs, long pressureNs, double[] channels) {
        station.read(nowNs, pressureNs, channels);
    }

    @Override
    public void check() {
        station.check();
    }

    @Override
    public void makeSafe() {
        station.makeSafe();
        onEnd.run();
    }

    @Override
    public void close() {
        station.close();
    }
}
