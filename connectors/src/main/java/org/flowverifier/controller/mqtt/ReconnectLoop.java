package org.flowverifier.controller.mqtt;

import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.internal.Alerts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that runs one connection after another until it is closed. It says why there is none, and logs each reason once. */
final class ReconnectLoop implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ReconnectLoop.class);
    private static final long AT_ONCE_MS = 50;
    private static final long FIRST_RETRY_MS = 1000;
    private static final long LONGEST_RETRY_MS = 5000;
    private static final long CLOSING_MS = 7000;
    private static final long STEADY_NS = TimeUnit.SECONDS.toNanos(30);
    private static final int CLOSES_THAT_SHOW_A_TWIN = 3;

    /** Connects, and serves until the connection fails or should end. */
    interface Session {
        void run() throws MqttException;
    }

    private final String name;
    private final ConnectionDiagnostics diagnosis;
    private final Alerts alerts;
    private final Semaphore news = new Semaphore(0);
    private final CountDownLatch closing = new CountDownLatch(1);
    private final Thread thread;
    private long retryMs = FIRST_RETRY_MS;
    private String lastComplaint = "";
    private boolean accepted;
    private long acceptedNs;
    private boolean provoked;
    private int quickCloses;

    /** The name is the thread's, and begins its alerts' codes. */
    ReconnectLoop(String name, ConnectionDiagnostics diagnosis, Alerts alerts, Session session) {
        this.name = name;
        this.diagnosis = diagnosis;
        this.alerts = alerts;
        thread = new Thread(() -> run(session), name);
        thread.setDaemon(true);
    }

    void start() {
        thread.start();
    }

    /** For the session, once the broker has let it in. */
    void noteAccepted() {
        accepted = true;
        acceptedNs = System.nanoTime();
        alerts.clear(name + "-disconnected");
    }

    /** For the session, once it has got through. */
    void noteSuccess() {
        retryMs = FIRST_RETRY_MS;
        lastComplaint = "";
    }

    /** For the session, when something that it sent seems to have ended it. The next begins at once, so that few commands are missed. */
    void noteProvoked() {
        provoked = true;
    }

    /** From any thread: ends the session's wait. */
    void wake() {
        news.release();
    }

    /** For the session. It returns early when it is woken. */
    boolean isClosingWithin(long milliseconds) {
        if (System.nanoTime() - acceptedNs > STEADY_NS) {
            quickCloses = 0;
            alerts.clear(name + "-same-id");
        }
        try {
            if (closing.getCount() > 0 && news.tryAcquire(milliseconds, TimeUnit.MILLISECONDS)) {
                news.drainPermits();
            }
            return closing.getCount() == 0;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return true;
        }
    }

    @Override
    public void close() {
        closing.countDown();
        wake();
        try {
            thread.join(CLOSING_MS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run(Session session) {
        try {
            long waitMs;
            do {
                accepted = false;
                provoked = false;
                try {
                    session.run();
                } catch (MqttException | RuntimeException failure) {
                    if (!provoked) {
                        report(failure);
                    }
                }
                waitMs = provoked ? AT_ONCE_MS : retryMs;
                retryMs = provoked ? retryMs : Math.min(LONGEST_RETRY_MS, 2 * retryMs);
            } while (!closing.await(waitMs, TimeUnit.MILLISECONDS));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void report(Exception failure) {
        String address = diagnosis.broker().address();
        String reason = diagnosis.of(failure, accepted, Instant.now());
        alerts.raiseQuietly(
                name + "-disconnected",
                "The client " + diagnosis.clientId() + " is not connected to " + address + ". " + reason);
        if (!ConnectionDiagnostics.raw(failure).equals(lastComplaint)) {
            lastComplaint = ConnectionDiagnostics.raw(failure);
            LOG.warn("Cannot publish to {}: {} Results wait in the journal.", address, reason);
        }
        // MQTT 3.1.1 gives no reason. A broker that stops does not let the box straight in again, time after time.
        boolean closed = accepted && failure instanceof MqttException mqtt && BrokerLink.wasClosed(mqtt);
        quickCloses = closed ? quickCloses + 1 : 0;
        if (quickCloses >= CLOSES_THAT_SHOW_A_TWIN) {
            alerts.raise(
                    name + "-same-id",
                    "The broker keeps letting the box in and then closing the connection. The likely cause is another client with the same id, "
                            + diagnosis.clientId() + ". Give each box a service.id, and a Sparkplug node, of its own.");
        } else if (!closed) {
            alerts.clear(name + "-same-id");
        }
    }
}
