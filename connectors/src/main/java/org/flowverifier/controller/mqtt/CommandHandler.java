package org.flowverifier.controller.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.eclipse.paho.client.mqttv3.IMqttMessageListener;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.connectors.internal.RemoteCommands;
import org.flowverifier.controller.internal.Alert;
import org.flowverifier.controller.internal.Alerts;
import org.flowverifier.controller.internal.Bugs;
import org.flowverifier.controller.internal.Workers;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.InputException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes commands from MQTT, and answers each. An abort is carried out at once, on the thread that receives it. Any
 * other command is queued, and is carried out only if it is well formed, has not expired and is not a repeat.
 */
final class CommandHandler {
    private static final Logger LOG = LoggerFactory.getLogger(CommandHandler.class);
    private static final int MOST_WAITING = 32;
    private static final int MOST_UNANSWERED_ABORTS = 256;
    private static final int MOST_RESENDS = 8;

    private final RemoteCommands box;
    private final Alerts alerts = new Alerts();
    private final CommandIds ids;
    private final ReplyQueue replies;
    private final Subscription qos0Subscription;
    private final Subscription subscription;
    private final ExecutorService commands = Workers.single("mqtt-commands", MOST_WAITING);
    private final ExecutorService abortAnswers = Workers.single("mqtt-abort-answers", MOST_UNANSWERED_ABORTS);
    private final Queue<ResendRequest> resends = new ArrayBlockingQueue<>(MOST_RESENDS);
    private final AtomicLong aborts = new AtomicLong();
    private final SetpointRequests setpoints;
    private volatile LongSupplier lastSequence = () -> 0;
    private volatile byte[] lastAbort = {};
    private volatile byte @Nullable [] expectedDuplicate;

    CommandHandler(String boxId, Path stateDirectory, RemoteCommands box) {
        setpoints = new SetpointRequests(Publisher.topic(boxId, "setpoint"));
        this.box = box;
        ids = new CommandIds(stateDirectory, alerts);
        replies = new ReplyQueue(Publisher.topic(boxId, "reply"), alerts);
        IMqttMessageListener listener = (topic, message) -> take(message.getPayload(), message.isRetained());
        qos0Subscription = new Subscription(Publisher.topic(boxId, "command"), 0, listener);
        subscription = new Subscription(Publisher.topic(boxId, "command"), 1, listener);
        // The first command may be an abort, which should not wait while the parser is loaded.
        var unused = RemoteCommand.isAbort("{}".getBytes(UTF_8));
    }

    /**
     * Asks the tool for a setpoint, and returns whether it confirmed that id before the timeout. An abort ends the
     * wait, unless the setpoint is zero.
     */
    boolean requestSetpoint(String id, Object request, Duration timeout) {
        return setpoints.ask(id, request, timeout, box::isStopping);
    }

    void attach(LongSupplier sequence, Runnable wakePublisher) {
        lastSequence = sequence;
        replies.onAdded(wakePublisher);
    }

    List<Alert> alerts() {
        return alerts.all();
    }

    boolean isBoxBusy() {
        return box.isBusy();
    }

    /**
     * Moquette sets the retained flag only at QoS 0, so each connection subscribes at QoS 0 first, and then at QoS 1.
     */
    void listen(BrokerLink link) throws MqttException {
        qos0Subscription.begin(link);
        subscription.begin(link);
    }

    /** Renews the subscription, and sends the waiting setpoint request and replies. Runs on the publisher's thread. */
    void serve(BrokerLink link, MessageSizeLimiter limiter) throws MqttException {
        subscription.maintain(link);
        subscription.report(alerts, "commands-refused", "no command can arrive, not even an abort");
        setpoints.send(link, limiter);
        replies.send(link, limiter);
    }

    /** Sends the next batch of the oldest resend command. Runs on the publisher's thread. */
    void resend(BrokerLink link, ResultSender results) throws MqttException {
        ResendRequest oldest = resends.peek();
        if (oldest != null && results.resend(link, oldest)) {
            replies.add(resends.remove().reply());
        }
    }

    /**
     * Runs on Paho's thread, so it must not block. A broker sets the retained flag only on a message that it stored
     * before the subscription. A command that arrives live is carried out once, even if the broker also retains it.
     */
    void take(byte[] payload, boolean retained) {
        boolean abort = RemoteCommand.isAbort(payload);
        if (Arrays.equals(payload, expectedDuplicate) && (retained || !abort)) {
            // The connection's second subscription delivers the retained command a second time.
            expectedDuplicate = null;
            return;
        } else if (retained) {
            expectedDuplicate = payload;
        }
        // An abort that was sent while the box was disconnected is still obeyed, until it expires.
        if (abort
                && (!retained
                        || (!Arrays.equals(payload, lastAbort) && RemoteCommand.isFresh(payload, Instant.now())))) {
            abort(payload);
        } else if (retained) {
            replies.add(
                    RemoteCommand.idIn(payload),
                    "refused",
                    "This command was retained from before the box connected, and is not obeyed. Clear it, and send one that is not retained.");
        } else if (payload.length > 0) {
            // An empty message only clears a retained one. An oversized command is cut to one byte over the limit, so
            // that it is still refused as too large.
            byte[] kept = Arrays.copyOf(payload, Math.min(payload.length, RemoteCommand.MOST_BYTES + 1));
            long abortsBefore = abortCount();
            try {
                commands.execute(() -> carryOut(kept, abortsBefore));
            } catch (RejectedExecutionException full) {
                replies.add(RemoteCommand.idIn(kept), "busy", "Too many commands are waiting.");
            }
        }
    }

    private void abort(byte[] payload) {
        aborts.incrementAndGet();
        boolean wasRunning = box.abort();
        lastAbort = payload;
        try {
            abortAnswers.execute(() -> {
                String id = RemoteCommand.idIn(payload);
                try {
                    box.requireStopped();
                    replies.add(id, "done", wasRunning ? null : "Nothing was running.");
                } catch (ServiceException failure) {
                    replies.addAlways(Reply.of(id, "failed", failure.getMessage()));
                }
            });
        } catch (RejectedExecutionException full) {
            replies.countDropped();
        }
    }

    private long abortCount() {
        return aborts.get() + box.abortCount();
    }

    private void carryOut(byte[] payload, long abortsBefore) {
        String id = RemoteCommand.idIn(payload);
        try {
            RemoteCommand command = RemoteCommand.parse(payload, Instant.now());
            switch (String.valueOf(command.command())) {
                case RemoteCommand.STATUS ->
                    replies.add(new Reply(Json.SCHEMA, id, "done", null, null, box.status(), null));
                case RemoteCommand.CONFIRM -> {
                    boolean awaited = setpoints.confirm(String.valueOf(id));
                    replies.add(
                            id, awaited ? "done" : "refused", awaited ? null : "No setpoint with this id is waiting.");
                }
                case RemoteCommand.RESEND -> {
                    if (!resends.offer(new ResendRequest(
                            String.valueOf(id),
                            Objects.requireNonNullElse(command.options(), Map.of()),
                            lastSequence.getAsLong()))) {
                        replies.add(
                                id, "busy", MOST_RESENDS + " resend commands are waiting. Try again when one is done.");
                    }
                }
                default -> start(String.valueOf(id), command, abortsBefore);
            }
        } catch (InputException | ServiceException refusal) {
            replies.add(id, "refused", refusal.getMessage());
        } catch (RuntimeException failure) {
            LOG.warn("Command {} failed: {}", id, failure.toString());
            replies.add(id, "failed", Bugs.describe(failure, "the service's log"));
        }
    }

    /** An abort bypasses the queue, so a command that was queued before it must not start afterwards. */
    private void start(String id, RemoteCommand command, long abortsBefore) {
        ids.remember(id);
        LOG.info("Command {}: {}", id, command.command());
        if (abortCount() != abortsBefore) {
            throw new InputException("An abort came after this command, and cancelled it.");
        } else if (box.isBusy()) {
            replies.add(
                    id,
                    "busy",
                    "The box is busy with another measurement. Try again, with a new id, when it has ended.");
            return;
        }
        // The run may end before the "accepted" reply has been queued, so the final reply waits for that one.
        var answered = new CompletableFuture<Boolean>();
        box.start(
                Objects.requireNonNullElse(command.task(), Request.MEASURE),
                Objects.requireNonNullElse(command.options(), Map.of()),
                (result, failure) -> {
                    answered.join();
                    replies.addAlways(new Reply(
                            Json.SCHEMA,
                            id,
                            failure == null ? "done" : "failed",
                            failure == null ? null : failure.getMessage(),
                            result,
                            null,
                            null));
                });
        // An abort that arrived between the check above and the start found nothing to stop, so repeat it.
        if (abortCount() != abortsBefore && box.isBusy() && !box.isStopping()) {
            box.abort();
        }
        replies.addAlways(Reply.of(id, "accepted", null));
        answered.complete(true);
    }
}
