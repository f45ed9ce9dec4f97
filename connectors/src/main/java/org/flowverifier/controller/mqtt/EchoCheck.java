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
 * Checks that the broker passes results on. One whose access list denies a topic acknowledges a message and drops it, so the box
 * subscribes to its own, and keeps a list of those that did not come back.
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

    /** By fingerprint, oldest first. Overdue ones stay, since their echo may only be late. */
    private final Map<Long, Awaited> awaited = new LinkedHashMap<>();

    /** For the measurements and for the calibrations, the number of the newest that came back. */
    private final Map<Boolean, Long> proven = new HashMap<>();

    private long reportedYoung = -1;

    EchoCheck(String boxId, Outbox outbox, Alerts alerts) {
        this.boxId = boxId;
        this.outbox = outbox;
        this.alerts = alerts;
        // At QoS 0 the box would not answer an echo, and TCP would hold the broker's next packet back for 40 ms.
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

    /** Once it has been acknowledged. */
    void expect(Outbox.Message message) {
        long key = fingerprint(message.json().getBytes(UTF_8));
        awaited.remove(key);
        awaited.put(key, new Awaited(message.number(), message.sequence() != null, System.nanoTime()));
        if (awaited.size() > MOST_AWAITED) {
            awaited.remove(awaited.keySet().iterator().next());
        }
        reportedYoung = -1;
    }

    void keepUp(BrokerLink link) throws MqttException {
        for (Subscription subscription : subscriptions) {
            subscription.keepUp(link);
        }
        takeEchoes();
        long young = young();
        if (young != reportedYoung) {
            reportedYoung = young;
            report(young);
        }
    }

    /** Once a topic is seen to work, what was dropped on it before is queued again. False if there is none. */
    boolean requeueDropped() {
        boolean any = false;
        for (Map.Entry<Boolean, Long> newest : proven.entrySet()) {
            any |= outbox.requeueBefore(newest.getValue(), newest.getKey());
        }
        proven.clear();
        return any;
    }

    /** Gives the last echoes a moment, so that the next start need not send their results again. */
    void finish() {
        long startNs = System.nanoTime();
        for (takeEchoes(); young() > 0 && System.nanoTime() - startNs < CLOSING_NS; takeEchoes()) {
            LockSupport.parkNanos(CLOSING_NS / 30);
        }
    }

    private void takeEchoes() {
        List<Long> numbers = new ArrayList<>();
        for (Long key = echoes.poll(); key != null; key = echoes.poll()) {
            Awaited back = awaited.remove(key);
            if (back != null) {
                numbers.add(back.number);
                proven.merge(back.measurement, back.number, Math::max);
            }
        }
        if (!numbers.isEmpty()) {
            outbox.confirm(numbers);
            reportedYoung = -1;
        }
    }

    private long young() {
        long nowNs = System.nanoTime();
        return awaited.values().stream()
                .filter(sent -> nowNs - sent.sentNs < OVERDUE_NS)
                .count();
    }

    private void report(long young) {
        Outbox.Unconfirmed missing = outbox.unconfirmed();
        if (missing.count() == 0) {
            alerts.clear(CODE);
        } else if (missing.count() > young) {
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
