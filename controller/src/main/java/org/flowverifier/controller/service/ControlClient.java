package org.flowverifier.controller.service;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.service.ControlLink.Call;
import org.flowverifier.controller.service.ControlLink.Reply;
import org.flowverifier.controller.service.ControlLink.StatusReply;
import org.flowverifier.metrology.InputException;

/** Talks to the running service. */
public record ControlClient(Path stateDirectory) {
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration STATUS_PATIENCE = Duration.ofSeconds(5);
    /** Just over what the service may wait for the loop and then for the result. */
    private static final Duration ABORT_TIMEOUT = Duration.ofSeconds(15);

    private static final Duration LONG_PATIENCE = Duration.ofMinutes(20);
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    public Result measure(Request.Text request, Watcher watcher) {
        return Objects.requireNonNull(call(new Call("measure", request), Optional.of(watcher), PATIENCE)
                .result());
    }

    public Status status() {
        return Objects.requireNonNull(call(new Call("status", null), Optional.empty(), STATUS_PATIENCE)
                .status());
    }

    public SelfTest.Report selfTest(Request.Text options, Watcher watcher) {
        return Objects.requireNonNull(call(new Call("selftest", options), Optional.of(watcher), PATIENCE)
                .report());
    }

    public LoopTiming timing(Request.Text options, Watcher watcher) {
        return Objects.requireNonNull(call(new Call("timing", options), Optional.of(watcher), LONG_PATIENCE)
                .timing());
    }

    /** A valve or a jog. The status is that once it has been carried out. */
    public Status order(String command, Request.Text options, Watcher watcher) {
        return Objects.requireNonNull(call(new Call(command, options), Optional.of(watcher), LONG_PATIENCE)
                .status());
    }

    /** The status once the valves are shut. */
    public Status abort() {
        return Objects.requireNonNull(
                call(new Call("abort", null), Optional.empty(), ABORT_TIMEOUT).status());
    }

    /** The status after the attempt. */
    public Status reset() {
        return Objects.requireNonNull(
                call(new Call("reset", null), Optional.empty(), PATIENCE).status());
    }

    /** As {@link #reset}, and lets a box whose stored calibrations were lost go on with the config's values. */
    public Status resetAcceptingLostCalibrations() {
        return order("reset", Request.Text.ofOptions(JobRunner.ACCEPT_LOST_CALIBRATIONS, "yes"), Watcher.NOBODY);
    }

    private Reply call(Call call, Optional<Watcher> watcher, Duration patience) {
        try (var link = new ControlLink(connect())) {
            link.write(call);
            for (long heardNs = System.nanoTime(); System.nanoTime() - heardNs < patience.toNanos(); ) {
                if (watcher.flatMap(Watcher::stopRequest).isPresent()) {
                    link.endWriting();
                }
                Reply reply = ("status".equals(call.command())
                                ? link.read(StatusReply.class, POLL).map(StatusReply::whole)
                                : link.read(Reply.class, POLL))
                        .orElse(null);
                if (reply == null) {
                    continue;
                } else if (reply.refusal() != null) {
                    throw new InputException(reply.refusal());
                } else if (reply.failure() != null) {
                    throw new ServiceException(reply.failure());
                } else if (reply.prompt() != null) {
                    if (watcher.orElseThrow().confirm(reply.prompt())) {
                        link.write(new Call("confirm", null));
                    } else {
                        link.endWriting();
                    }
                } else if (reply.progress() == null) {
                    return reply;
                } else if (watcher.isPresent()) {
                    watcher.get().progress(reply.progress());
                }
                heardNs = System.nanoTime();
            }
            throw new ServiceException(
                    "The service has not answered for " + patience.toSeconds() + " s. Read its log, and restart it.");
        } catch (IOException failure) {
            throw new ServiceException(
                    "Lost the service: " + failure.getMessage() + ". Read its log, and check that it still runs.",
                    failure);
        }
    }

    private SocketChannel connect() {
        UnixDomainSocketAddress address = ControlLink.address(stateDirectory);
        try {
            // A frozen service accepts nothing, and once its queue is full a plain connect would wait for ever.
            SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
            try {
                channel.configureBlocking(false);
                channel.connect(address);
                return channel;
            } catch (IOException failure) {
                channel.close();
                throw failure;
            }
        } catch (IOException failure) {
            throw new ServiceException(
                    "Cannot reach the service at " + address + " (" + failure.getMessage()
                            + "). Start it with \"flowverifier run\" and the same config, or ask \"flowverifier status\" why.",
                    failure);
        }
    }
}
