package org.flowverifier.controller.mqtt;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.internal.Alerts;
import org.flowverifier.controller.journal.internal.Outbox;

/** Sends the journal's results in order until each is acknowledged, and those that a subscriber asks for again. */
final class ResultSender {
    /** A long backlog must not hold up the status, or a reply. */
    private static final int AT_A_TIME = 20;

    private static final long RESEND_PERIOD_NS = TimeUnit.MILLISECONDS.toNanos(100);

    private final String boxId;
    private final Outbox outbox;
    private final MessageSizeLimiter limiter;
    private final EchoCheck echoes;

    /** Unsent results up to this journal number have been skipped, because they are too large for the broker. */
    private long passedNumber;

    private boolean probed;
    private long resentNs = System.nanoTime() - RESEND_PERIOD_NS;

    ResultSender(String boxId, Outbox outbox, MessageSizeLimiter limiter, Alerts alerts) {
        this.boxId = boxId;
        this.outbox = outbox;
        this.limiter = limiter;
        echoes = new EchoCheck(boxId, outbox, alerts);
    }

    /** Is called on each new connection. */
    void begin(BrokerLink link) throws MqttException {
        echoes.begin(link);
        probed = false;
    }

    /** The broker's access list may have been corrected, so the newest result that it dropped is sent again. */
    private void probe(BrokerLink link) throws MqttException {
        for (boolean measurements : List.of(true, false)) {
            Optional<Outbox.Message> probe = outbox.newestUnconfirmed(measurements);
            if (probe.isPresent()) {
                publish(link, probe.get());
            }
        }
    }

    /** Makes the next {@link #send} try the skipped results again. */
    void rewind() {
        passedNumber = 0;
    }

    /** Sends one batch of results, and returns whether more are waiting. */
    boolean send(BrokerLink link) throws MqttException {
        if (!probed) {
            probed = true;
            probe(link);
        }
        echoes.maintain(link);
        for (int count = 0; count < AT_A_TIME; count++) {
            Optional<Outbox.Message> next = outbox.backlog() == 0 ? Optional.empty() : outbox.unsentAfter(passedNumber);
            if (next.isEmpty()) {
                boolean requeued = echoes.requeueDropped();
                if (requeued) {
                    rewind();
                }
                return requeued;
            } else if (publish(link, next.get())) {
                outbox.markSent(next.get().number(), false);
            }
            passedNumber = next.get().number();
        }
        return true;
    }

    /** Sends one batch of a resend command, at a limited rate, and returns whether that was the last. */
    boolean resend(BrokerLink link, ResendRequest command) throws MqttException {
        if (System.nanoTime() - resentNs < RESEND_PERIOD_NS) {
            return false;
        }
        resentNs = System.nanoTime();
        List<Outbox.Message> batch = command.upcoming(outbox, AT_A_TIME);
        for (Outbox.Message message : batch) {
            command.note(message, publish(link, message));
        }
        return batch.size() < AT_A_TIME;
    }

    void finish() {
        echoes.finish();
    }

    private boolean publish(BrokerLink link, Outbox.Message message) throws MqttException {
        boolean published = limiter.publish(
                link,
                Publisher.topic(boxId, message.sequence() == null ? "calibration" : "result"),
                message.json(),
                false);
        if (published) {
            echoes.expect(message);
        }
        return published;
    }
}
