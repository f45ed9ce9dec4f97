package org.example.decay;

import java.util.List;
import java.util.concurrent.Callable;
import org.flowverifier.controller.cli.internal.common.Output;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "hold-time", description = "Pressure decay: how long a tank at 1 atm and 0 °C lasts.")
final class HoldTimeCommand implements Callable<Integer> {
    private record HoldTime(double minutes) {}

    @Option(names = "--litres", required = true)
    private double litres;

    @Option(names = "--sccm", required = true)
    private double sccm;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        return output.show("Hold time", new HoldTime(1000 * litres / sccm), List.of());
    }
}
