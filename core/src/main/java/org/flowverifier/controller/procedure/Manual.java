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

/** Runs a person's maintenance orders as a sequence, so that they pass the same interlocks as any run. It ends when the last order times out. */
public final class Manual implements Sequence {
    /** The sequence ends this long before the pressure would reach its limit, to allow for the valve's and the gauge's lag. */
    private static final double SHUTTING_S = 0.5;
    /** Gas is let in for no longer than this without a rise, because a dead gauge would hide the limit. */
    private static final double NO_RISE_TIMEOUT_S = 5;
    /** A rise counts only if its slope exceeds so many standard errors. */
    private static final double RISE_SIGMAS = 4;

    /** Valves to open and a motion to make. Gas is admitted only up to the limit. Once the motion is done, the valves are held for the hold time. */
    public record Order(
            Set<Valve> valves, double limitPa, double holdS, Steps.Action motion, CompletableFuture<Boolean> done) {}

    private final AtomicReference<@Nullable Order> pending = new AtomicReference<>();
    private final RiseWatch rise = new RiseWatch();
    private volatile Order order;
    private volatile String ending = "";
    private Set<Valve> valves = Set.of();
    private double orderedS;
    private double doneS;

    public Manual(Order first) {
        order = first;
        pending.set(first);
    }

    /** Gives the next order. Any thread may call this, once the previous order is done. */
    public void order(Order next) {
        pending.set(next);
    }

    public Order latest() {
        return Objects.requireNonNullElse(pending.get(), order);
    }

    /** Why the sequence ended by itself, or an empty string. */
    public String ending() {
        return ending;
    }

    @Override
    public boolean step(Sample sample) {
        rise.add(sample);
        Order next = pending.get();
        if (next != null) {
            order = next;
            pending.set(null);
            orderedS = sample.timeS();
            valves = next.valves;
            rise.restart();
        } else if (!order.done.isDone() && order.motion.isDone(sample, sample.timeS() - orderedS)) {
            doneS = sample.timeS();
            order.done.complete(true);
        }
        if (Interlocks.admitsGas(valves) && rise.predictedPa(SHUTTING_S) >= order.limitPa) {
            ending = "The pressure neared its limit of " + Words.digits(order.limitPa / 1e3, 4) + " kPa.";
        } else if (isRiseMissing()) {
            ending = "With gas let in, the pressure did not rise for " + Words.digits(NO_RISE_TIMEOUT_S, 2)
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

    /** Judged window by window. With the vacuum or the outlet valve open, a steady pressure is normal. */
    private boolean isRiseMissing() {
        if (rise.windowS() < NO_RISE_TIMEOUT_S) {
            return false;
        }
        boolean still = rise.slopePaPerS() <= RISE_SIGMAS * rise.slopeErrorPaPerS();
        rise.restart();
        return still
                && Interlocks.admitsGas(valves)
                && !valves.contains(Valve.VACUUM)
                && !valves.contains(Valve.OUTLET);
    }
}
