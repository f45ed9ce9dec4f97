package org.flowverifier.controller.acoustic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.flowverifier.controller.host.LoopPriority;
import org.flowverifier.drivers.audio.AudioDevice;
import org.flowverifier.drivers.audio.SoundCard;
import org.flowverifier.realtime.Clock;
import org.flowverifier.realtime.feedback.Drive;
import org.flowverifier.realtime.feedback.FeedbackLoop;
import org.flowverifier.realtime.feedback.Lock;
import org.flowverifier.realtime.feedback.Session;
import org.flowverifier.realtime.feedback.Tracking;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** The real driver on a card whose outputs are wired to its inputs. {@code .ci/audio-test} makes one out of PulseAudio. */
@EnabledIfEnvironmentVariable(named = "FLOWVERIFIER_LOOPED_CARD", matches = "1")
class SoundCardTest {
    private static final double RATE_HZ = 48_000;

    private volatile long stallMs;
    private volatile boolean bothChannels;

    @Test
    void timesTheRoundTripAndNoticesAStall() {
        var card = new SoundCard(Optional.empty(), RATE_HZ, FeedbackLoop.blockSamples(RATE_HZ));
        AudioDevice stalling = new AudioDevice() {
            @Override
            public void open() {
                card.open();
            }

            @Override
            public long exchange(double[] speaker, double[] microphone, double[] loopback) {
                long resumeNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(stallMs);
                if (stallMs > 0) {
                    Clock.system().sleepUntil(resumeNs);
                    stallMs = 0;
                }
                long capturedNs = card.exchange(speaker, microphone, loopback);
                bothChannels |= microphone[0] != 0 && microphone[0] == loopback[0];
                Arrays.fill(microphone, 0);
                return capturedNs;
            }

            @Override
            public void close() {
                card.close();
            }
        };
        try (var audio = new AudioThread(stalling, RATE_HZ, false, LoopPriority.none())) {
            // There is no tank. A microphone that heard the wire would chase itself, so it is kept deaf.
            var session = new Session();
            session.order(new Drive.Sustain(234.567, 5, 0.07, 1, 0, 0), 0);
            audio.loop.attach(session);
            Tracking before = awaitQuietSeconds(audio);
            assertThat(before.delayS).isBetween(0.02, 1.0);

            assertThat(bothChannels).isTrue();
            stallMs = 500;
            await().until(() -> read(audio).dropouts > before.dropouts);
            Tracking after = awaitQuietSeconds(audio);
            assertThat(after.delayS).isBetween(0.02, 1.4);
            System.out.printf(
                    "Round trip %.1f ms, and %.1f ms after the stall; dropouts before it: %d%n",
                    1e3 * before.delayS, 1e3 * after.delayS, before.dropouts);
        }
    }

    /** Three seconds in which the round trip is known and no dropout is reported. */
    private static Tracking awaitQuietSeconds(AudioThread audio) {
        long[] dropouts = {-1};
        await().atMost(Duration.ofSeconds(50)).during(Duration.ofSeconds(3)).until(() -> {
            Tracking now = read(audio);
            boolean quiet = now.dropouts == dropouts[0] && now.lock == Lock.FAINT;
            dropouts[0] = now.dropouts;
            return quiet;
        });
        return read(audio);
    }

    private static Tracking read(AudioThread audio) {
        var tracking = new Tracking();
        assertThat(audio.failure()).isNull();
        while (!audio.loop.tryRead(tracking)) {
            Thread.onSpinWait();
        }
        return tracking;
    }
}
