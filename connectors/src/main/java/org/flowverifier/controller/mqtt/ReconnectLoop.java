package org.flowverifier.controller.mqtt;

import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.flowverifier.controller.internal.Alerts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A thread that connects to the broker, and reconnects after every failure until it is closed. While there is no
 * connection, an alert gives the reason. Each new reason is logged once.
 */
final class ReconnectLoop implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ReconnectLoop.class);
    private static final long AT_ONCE_MS = 50;
    private static final long FIRST_RETRY_MS = 1000;
    private static final long LONGEST_RETRY_MS = 5000;
    private static final long CLOSING_MS = 7000;
    private static final long STEADY_NS = TimeUnit.SECONDS.toNanos(30);
    private static final int CLOSES_THAT_SHOW_A_DUPLICATE_ID = 3;

    /** Connects, and serves until the connection fails or should end. */
    interface Session {
        void run() throws MqttException;
    }

    private final String name;
    private final ConnectionDiagnostics diagnosis;
    private final Alerts alerts;
    private final Semaphore wakeUps = new Semaphore(0);
    private final CountDownLatch closing = new CountDownLatch(1);
    private final Thread thread;
    private long retryMs = FIRST_RETRY_MS;
    private String lastLoggedError = "";
    private boolean accepted;
    private long acceptedNs;
    private boolean selfInflictedDrop;
    private int quickCloses;

    /** The name is used for the thread, and as the prefix of the alerts' codes. */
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

    /** The session calls this when the broker has accepted the connection. */
    void noteAccepted() {
        accepted = true;
        acceptedNs = System.nanoTime();
        alerts.clear(name + "-disconnected");
    }

    /** The session calls this when it is fully working. It resets the retry delay. */
    void noteSuccess() {
        retryMs = FIRST_RETRY_MS;
        lastLoggedError = "";
    }

    /**
     * The session calls this when one of its own messages seems to have made the broker close the connection. The loop
     * then reconnects at once, so that few commands are missed.
     */
    void noteSelfInflictedDrop() {
        selfInflictedDrop = true;
    }

    /** Ends the session's wait in {@link #isClosingWithin}. Any thread may call it. */
    void wake() {
        wakeUps.release();
    }

    /**
     * The session waits in this for up to the given time, or until it is woken. Returns whether the loop is being
     * closed.
     */
    boolean isClosingWithin(long milliseconds) {
        if (System.nanoTime() - acceptedNs > STEADY_NS) {
            quickCloses = 0;
            alerts.clear(name + "-same-id");
        }
        try {
            if (closing.getCount() > 0 && wakeUps.tryAcquire(milliseconds, TimeUnit.MILLISECONDS)) {
                wakeUps.drainPermits();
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
                selfInflictedDrop = false;
                try {
                    session.run();
                } catch (MqttException | RuntimeException failure) {
                    if (!selfInflictedDrop) {
                        report(failure);
                    }
                }
                waitMs = selfInflictedDrop ? AT_ONCE_MS : retryMs;
                retryMs = selfInflictedDrop ? retryMs : Math.min(LONGEST_RETRY_MS, 2 * retryMs);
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
        if (!ConnectionDiagnostics.raw(failure).equals(lastLoggedError)) {
            lastLoggedError = ConnectionDiagnostics.raw(failure);
            LOG.warn("Cannot publish to {}: {} Results wait in the journal.", address, reason);
        }
        // MQTT 3.1.1 gives no reason for closing a connection. If the broker repeatedly accepts the box and then closes
        // the connection, another client probably has the same id: a broker that was stopping would not accept it
        // again.
        boolean closed = accepted && failure instanceof MqttException mqtt && BrokerLink.wasClosed(mqtt);
        quickCloses = closed ? quickCloses + 1 : 0;
        if (quickCloses >= CLOSES_THAT_SHOW_A_DUPLICATE_ID) {
            alerts.raise(
                    name + "-same-id",
                    "The broker keeps letting the box in and then closing the connection. The likely cause is another client with the same id, "
                            + diagnosis.clientId() + ". Give each box a service.id, and a Sparkplug node, of its own.");
        } else if (!closed) {
            alerts.clear(name + "-same-id");
        }
    }
}
