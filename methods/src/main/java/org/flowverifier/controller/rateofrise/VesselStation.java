package org.flowverifier.controller.rateofrise;

import java.nio.file.Path;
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

/** A tube or a chamber. It adds no channel to the control loop, but it keeps track of the gas in the vessel. */
public record VesselStation(GasMemory memory) implements Station {
    /**
     * @param stateDirectory where the vessel's last gas is recorded. Without one, the vessel is taken to hold the test gas
     * @param simulated keeps the record of a simulated vessel apart from that of the real one
     */
    public VesselStation(Optional<Path> stateDirectory, boolean simulated) {
        this(new GasMemory(stateDirectory, simulated));
    }

    @Override
    public Procedure begin(Config config, Request request) {
        return VesselTask.of(request).testsMfc()
                ? new MfcTestRun(config, request, memory.contents)
                : new VesselRun(config, request, memory.contents);
    }

    @Override
    public boolean maySkipIdleCycles() {
        return true;
    }

    @Override
    public void read(long nowNs, long pressureNs, double[] channels) {
        memory.contents.residualGas().tick(nowNs);
    }

    @Override
    public Checkup checkup(Config config, Optional<Gas> gas, Consumer<Check> report) {
        gas.ifPresent(this::admit);
        forgetContents();
        return new VesselSelfTest(config, gas, report).checkup();
    }

    @Override
    public void forgetContents() {
        memory.contents.residualGas().forget();
    }

    @Override
    public boolean holds(Gas gas) {
        return memory.contents.holds(gas);
    }

    @Override
    public void admit(Gas gas) {
        if (!PlumbingConfig.isInert(gas) && !memory.contents.holds(gas)) {
            throw new InputException("The vessel last held another gas than " + gas.formula()
                    + ", or an unknown one. Measure with this gas first, which purges it; or connect an inert one.");
        }
    }
}
