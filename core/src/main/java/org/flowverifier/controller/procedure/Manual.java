package org.flowverifier.controller.procedure;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.flowverifier.controller.loop.Interlocks;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.loop.Sequence;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;
import org.jspecify.annotations.Nullable;

/** Maintenance: a person's orders as a sequence, so that they pass the same interlocks as any run. It ends when they stop coming. */
public final class Manual implements Sequence {
    private static final double SHUTTING_S = 0.5;
    private static final double BLIND_S = 5;

    /** Gas is admitted up to the limit. The motion is done when it says so, and the order is then held for its time. */
    public record Order(
            Set<Valve> valves, double limitPa, double holdS, Steps.Action motion, CompletableFuture<Boolean> done) {}

    private final AtomicReference<@Nullable Order> coming = new AtomicReference<>();
    private final RiseWatch rise = new RiseWatch();
    private volatile Order order;
    private volatile String ending = "";
    private Set<Valve> valves = Set.of();
    private double orderedS;
    private double doneS;

    public Manual(Order first) {
        order = first;
        coming.set(first);
    }

    /** From any thread, once the one before is done. */
    public void order(Order next) {
        coming.set(next);
    }

    public Order latest() {
        return Objects.requireNonNullElse(coming.get(), order);
    }

    /** Why it ended by itself. */
    public String ending() {
        return ending;
    }

    @Override
    public boolean step(Sample sample) {
        rise.add(sample);
        Order next = coming.get();
        if (next != null) {
            order = next;
            coming.set(null);
            orderedS = sample.timeS();
            valves = next.valves;
            rise.restart();
        } else if (!order.done.isDone() && order.motion.isDone(sample, sample.timeS() - orderedS)) {
            doneS = sample.timeS();
            order.done.complete(true);
        }
        if (Interlocks.admitsGas(valves) && rise.predictedPa(SHUTTING_S) >= order.limitPa) {
            ending = "The pressure neared its limit of " + Words.digits(order.limitPa / 1e3, 4) + " kPa.";
        } else if (isBlind()) {
            ending = "With gas let in, the pressure did not rise for " + Words.digits(BLIND_S, 2)
                    + " s. Inspect the supply and the gauge.";
        } else if (order.done.isDone() && sample.timeS() - doneS >= order.holdS) {
            ending = "It timed out after " + Words.digits(order.holdS, 4) + " s.";
        }
        return ending.isEmpty();
    }

    @Override
    public String stage() {
        return "maintenance";
    }

    @Override
    public Set<Valve> valves() {
        return valves;
    }

    /** A dead gauge would hide the limit. With a way out open, a steady pressure is to be expected. */
    private boolean isBlind() {
        if (rise.windowS() < BLIND_S) {
            return false;
        }
        boolean still = rise.slopePaPerS() <= 4 * rise.slopeErrorPaPerS();
        rise.restart();
        return still
                && Interlocks.admitsGas(valves)
                && !valves.contains(Valve.VACUUM)
                && !valves.contains(Valve.OUTLET);
    }
}
