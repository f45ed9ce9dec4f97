package org.flowverifier.controller.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.internal.Alerts;
import org.flowverifier.controller.journal.internal.Outbox;

/**
 * Checks that the broker forwards results. A broker whose access list denies a topic acknowledges the message and then
 * drops it. So the box subscribes to its own result topics, and keeps a list of the results that did not come back.
 */
final class EchoCheck {
    private static final String CODE = "results-unconfirmed";
    private static final long OVERDUE_NS = TimeUnit.SECONDS.toNanos(3);
    private static final long CLOSING_NS = TimeUnit.MILLISECONDS.toNanos(300);
    private static final int MOST_AWAITED = 2000;

    private record Awaited(long number, boolean measurement, long sentNs) {}

    private final String boxId;
    private final Outbox outbox;
    private final Alerts alerts;
    private final List<Subscription> subscriptions;
    private final Queue<Long> echoes = new ArrayBlockingQueue<>(MOST_AWAITED);

    /**
     * The messages whose echo is awaited, by fingerprint, oldest first. Overdue ones stay, because their echo may only
     * be late.
     */
    private final Map<Long, Awaited> awaited = new LinkedHashMap<>();

    /**
     * The journal number of the newest message that came back: under true for measurements, and under false for MFC
     * calibrations.
     */
    private final Map<Boolean, Long> newestEchoed = new HashMap<>();

    private long reportedNotYetOverdue = -1;

    EchoCheck(String boxId, Outbox outbox, Alerts alerts) {
        this.boxId = boxId;
        this.outbox = outbox;
        this.alerts = alerts;
        // At QoS 0 the box would not acknowledge an echo, and TCP's delayed ACK would hold the broker's next packet
        // back for 40 ms.
        subscriptions = Stream.of("result", "calibration")
                .map(leaf -> new Subscription(
                        Publisher.topic(boxId, leaf),
                        1,
                        (topic, message) -> echoes.offer(fingerprint(message.getPayload()))))
                .toList();
    }

    void begin(BrokerLink link) throws MqttException {
        for (Subscription subscription : subscriptions) {
            subscription.begin(link);
        }
    }

    /** Starts waiting for the echo of a message that the broker has acknowledged. */
    void expect(Outbox.Message message) {
        long key = fingerprint(message.json().getBytes(UTF_8));
        awaited.remove(key);
        awaited.put(key, new Awaited(message.number(), message.sequence() != null, System.nanoTime()));
        if (awaited.size() > MOST_AWAITED) {
            awaited.remove(awaited.keySet().iterator().next());
        }
        reportedNotYetOverdue = -1;
    }

    void maintain(BrokerLink link) throws MqttException {
        for (Subscription subscription : subscriptions) {
            subscription.maintain(link);
        }
        takeEchoes();
        long notYetOverdue = notYetOverdue();
        if (notYetOverdue != reportedNotYetOverdue) {
            reportedNotYetOverdue = notYetOverdue;
            report(notYetOverdue);
        }
    }

    /**
     * Once an echo shows that a topic works, queues again the results that were dropped on it earlier. Returns false if
     * there are none.
     */
    boolean requeueDropped() {
        boolean any = false;
        for (Map.Entry<Boolean, Long> newest : newestEchoed.entrySet()) {
            any |= outbox.requeueBefore(newest.getValue(), newest.getKey());
        }
        newestEchoed.clear();
        return any;
    }

    /** Waits briefly for the last echoes, so that the next start need not send their results again. */
    void finish() {
        long startNs = System.nanoTime();
        for (takeEchoes(); notYetOverdue() > 0 && System.nanoTime() - startNs < CLOSING_NS; takeEchoes()) {
            LockSupport.parkNanos(CLOSING_NS / 30);
        }
    }

    private void takeEchoes() {
        List<Long> numbers = new ArrayList<>();
        for (Long key = echoes.poll(); key != null; key = echoes.poll()) {
            Awaited back = awaited.remove(key);
            if (back != null) {
                numbers.add(back.number);
                newestEchoed.merge(back.measurement, back.number, Math::max);
            }
        }
        if (!numbers.isEmpty()) {
            outbox.confirm(numbers);
            reportedNotYetOverdue = -1;
        }
    }

    private long notYetOverdue() {
        long nowNs = System.nanoTime();
        return awaited.values().stream()
                .filter(sent -> nowNs - sent.sentNs < OVERDUE_NS)
                .count();
    }

    private void report(long notYetOverdue) {
        Outbox.Unconfirmed missing = outbox.unconfirmed();
        if (missing.count() == 0) {
            alerts.clear(CODE);
        } else if (missing.count() > notYetOverdue) {
            alerts.raise(
                    CODE,
                    "Results that the broker acknowledged but did not pass back, and may have dropped: "
                            + missing.count()
                            + (missing.lastSequence() == 0
                                    ? ""
                                    : " (sequence " + missing.firstSequence() + " to " + missing.lastSequence() + ")")
                            + ". The likely cause is its access list (ACL), which must let the box write and read "
                            + Publisher.topic(boxId, "result") + " and " + Publisher.topic(boxId, "calibration")
                            + ". They are sent again once a result comes back.");
        }
    }

    private static long fingerprint(byte[] payload) {
        var sum = new CRC32();
        sum.update(payload);
        return (long) payload.length << Integer.SIZE | sum.getValue();
    }
}
