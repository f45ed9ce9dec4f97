package org.flowverifier.controller.rateofrise;

import java.util.Optional;
import java.util.function.Consumer;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.PlumbingConfig;
import org.flowverifier.controller.procedure.Check;
import org.flowverifier.controller.procedure.Checkup;
import org.flowverifier.controller.procedure.Procedure;
import org.flowverifier.controller.procedure.Station;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.gas.Gas;

/** A tube or a chamber. It adds nothing to the loop, but it remembers its gas. */
public record VesselStation(GasMemory memory) implements Station {
    @Override
    public Procedure begin(Config config, Request request) {
        return new VesselRun(config, request, memory);
    }

    @Override
    public void read(long nowNs, long pressureNs, double[] channels) {
        memory.leftover().tick(nowNs);
    }

    @Override
    public Checkup checkup(Config config, Optional<Gas> gas, Consumer<Check> sheet) {
        gas.ifPresent(this::admit);
        forgetContents();
        return new VesselCheckup(config, gas, sheet).checkup();
    }

    @Override
    public void forgetContents() {
        memory.leftover().forget();
    }

    @Override
    public void admit(Gas gas) {
        if (!PlumbingConfig.isInert(gas) && !memory.holds(gas)) {
            throw new InputException("The vessel last held another gas than " + gas.formula()
                    + ", or an unknown one. Measure with this gas first, which purges it; or connect an inert one.");
        }
    }
}
