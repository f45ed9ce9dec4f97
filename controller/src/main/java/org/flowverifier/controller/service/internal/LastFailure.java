package org.flowverifier.controller.service.internal;

import java.util.List;
import java.util.Optional;
import org.flowverifier.controller.host.internal.RuntimeDirectory;
import org.flowverifier.controller.host.internal.UnitExit;
import org.flowverifier.controller.host.internal.UnitState;
import org.jspecify.annotations.Nullable;

/**
 * Why the service last failed.
 *
 * @param time unknown if only systemd saw the failure
 * @param cause whole sentences, with the cure if one is known
 */
public record LastFailure(@Nullable String time, String cause) {
    private static final String NOT_MADE_SAFE =
            "It was stopped, but \"flowverifier safe\" then failed to drive the outputs low.";

    /** Whether the service had stopped in good order, and only the step after that failed. */
    boolean followedStop() {
        return cause.startsWith(NOT_MADE_SAFE);
    }

    /** The service's own words come first. Without them, systemd can still say how its process ended. */
    static Optional<LastFailure> ofUnit(UnitState unit, RuntimeDirectory runtime) {
        if (!unit.isInTrouble()) {
            return Optional.empty();
        }
        return runtime.lastFailure()
                .map(own -> new LastFailure(own.time().toString(), own.cause()))
                .or(() -> runtime.lastExit()
                        .filter(exit -> !exit.how().isClean())
                        .map(exit -> of(exit.time().toString(), exit.how())))
                .or(() -> unit.exit().isClean() ? Optional.empty() : Optional.of(of(null, unit.exit())));
    }

    static Optional<LastFailure> inAuditLog(Lifecycle lifecycle) {
        return lifecycle
                .lastEvent()
                .filter(entry ->
                        List.of(Lifecycle.START_FAILED, Lifecycle.CRASH).contains(entry.event()))
                .map(entry -> new LastFailure(entry.time(), entry.detail()));
    }

    private static LastFailure of(@Nullable String time, UnitExit exit) {
        // The unit fails although the service has exited with 0 only if its ExecStopPost fails.
        boolean unsafe = exit.result().equals("exit-code") && exit.status().equals("0");
        return new LastFailure(
                time,
                (unsafe ? NOT_MADE_SAFE : exit.describe()) + " Its log may say why: sudo journalctl -u flowverifier");
    }
}
