package org.flowverifier.controller.gauges.internal.inficon;

import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.GaugeConfig;
import org.flowverifier.controller.methods.internal.SimulatedRig;
import org.flowverifier.drivers.serial.internal.ByteStream;
import org.flowverifier.simulator.board.SimulatedBoard;
import org.flowverifier.simulator.inficon.internal.CdgEmulator;
import org.flowverifier.simulator.inficon.internal.UsbSerialAdapter;

/** Stands in for the serial port: it hands the emulator's bytes to the real driver as simulated time passes. */
record SimulatedCdgStream(Config config, SimulatedBoard board) implements ByteStream {
    @Override
    public void start(Listener listener) {
        var host = new UsbSerialAdapter.Host() {
            @Override
            public void received(byte[] bytes, long timeNs) {
                listener.received(bytes, bytes.length, timeNs);
            }

            @Override
            public void portMissing() {
                listener.failed("the port has gone");
            }
        };
        GaugeConfig gauge = config.gauge();
        board.attach(new CdgEmulator(
                SimulatedRig.gauge(gauge),
                gauge.heated().isPresent(),
                config.simulator().seed(),
                host));
    }
}
