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
    private final MessageSizeLimiter guard;
    private final EchoCheck echoes;

    /** Unsent results up to this number are being held back. */
    private long passedNumber;

    private boolean probed;
    private long resentNs = System.nanoTime() - RESEND_PERIOD_NS;

    ResultSender(String boxId, Outbox outbox, MessageSizeLimiter guard, Alerts alerts) {
        this.boxId = boxId;
        this.outbox = outbox;
        this.guard = guard;
        echoes = new EchoCheck(boxId, outbox, alerts);
    }

    /** On each new connection. */
    void begin(BrokerLink link) throws MqttException {
        echoes.begin(link);
        probed = false;
    }

    /** The broker's access list may have been mended, so the newest result that it dropped is tried again. */
    private void probe(BrokerLink link) throws MqttException {
        for (boolean measurements : List.of(true, false)) {
            Optional<Outbox.Message> probe = outbox.newestUnconfirmed(measurements);
            if (probe.isPresent()) {
                publish(link, probe.get());
            }
        }
    }

    /** Those that were held back are tried again. */
    void rewind() {
        passedNumber = 0;
    }

    /** Sends some, and says whether more are waiting. */
    boolean send(BrokerLink link) throws MqttException {
        if (!probed) {
            probed = true;
            probe(link);
        }
        echoes.keepUp(link);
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

    /** Sends some of them, at a limited rate, and says whether that was all. */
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
        boolean published = guard.publish(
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
