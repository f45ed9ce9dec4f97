package org.flowverifier.controller.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.flowverifier.controller.result.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SuppressWarnings("deprecation") // The box is the released interface, which shows that it still serves.
class CommandHandlerTest {
    @TempDir
    Path folder;

    private final List<String> started = new CopyOnWriteArrayList<>();
    private final AtomicInteger aborts = new AtomicInteger();
    private final Semaphore statusAnswers = new Semaphore(0);

    private final CommandDesk.Box box = new CommandDesk.Box() {
        @Override
        public void start(String task, Map<String, String> options, BiConsumer<Result, Throwable> ended) {
            started.add(options.get("gas"));
        }

        @Override
        public boolean abort() {
            return aborts.incrementAndGet() > 0;
        }

        @Override
        public boolean isBusy() {
            return false;
        }

        @Override
        public Object status() {
            statusAnswers.acquireUninterruptibly();
            return "idle";
        }
    };

    @Test
    void anAbortPassesAFullQueueAndCancelsWhatWaitedThere() {
        var handler = new CommandHandler("box", folder, box);
        take(handler, "{'id':'stuck','command':'status'}", false);
        take(handler, measure("before"), false);
        IntStream.range(0, 100).forEach(i -> take(handler, "nonsense", false));
        take(handler, "{'id':'a','command':'abort'}", false);
        assertThat(aborts).hasValue(1);
        statusAnswers.release();
        // The command is refused for as long as the queue is full.
        await().pollInterval(Duration.ofMillis(5)).until(() -> {
            take(handler, measure("after"), false);
            return !started.isEmpty();
        });
        assertThat(started).containsExactly("after");
    }

    @Test
    void aStoredAbortCountsOnceAndOnlyUntilItExpires() {
        var handler = new CommandHandler("box", folder, box);
        String stale = "{'id':'a','command':'abort','expires':'2020-01-01T00:00:00Z'}";
        String fresh = "{'id':'b','command':'abort','expires':'" + Instant.now().plusSeconds(500) + "'}";
        take(handler, stale, true);
        assertThat(aborts).hasValue(0);
        IntStream.range(0, 4).forEach(i -> take(handler, fresh, true));
        assertThat(aborts).hasValue(1);
        take(handler, stale, false);
        take(handler, "{'command':'abort','reason':'no id'}", false);
        assertThat(aborts).hasValue(3);
    }

    @Test
    void aStopEndsTheWaitForASetpointButNotForZero() {
        var orders = new SetpointRequests("t");
        assertThat(orders.ask("flow", Map.of("setpoint", 50), Duration.ofHours(1), () -> true))
                .isFalse();
        var zero = CompletableFuture.supplyAsync(
                () -> orders.ask("zero", Map.of("setpoint", 0), Duration.ofHours(1), () -> true));
        await().pollInterval(Duration.ofMillis(5)).until(() -> orders.confirm("zero"));
        assertThat(zero.join()).isTrue();
    }

    @Test
    void aResendHasLimits() {
        Map.of(
                        Map.of("to", "3"), "options from",
                        Map.of("from", "0"), "whole number",
                        Map.of("from", "5", "to", "4"), "less than",
                        Map.of("from", "20001"), "last sequence is 20000",
                        Map.of("from", "10000"), "up to 19999")
                .forEach((options, reason) -> assertThatThrownBy(() -> new ResendRequest("r", options, 20_000))
                        .hasMessageContaining(reason));
        assertThat(new ResendRequest("r", Map.of("from", "10001", "to", "99999"), 20_000)
                        .reply()
                        .error())
                .contains("Not in the journal: 10000");
    }

    @Test
    void theReleasedCommandDeskStillTakesCommandsAndConfirmations() {
        var desk = new CommandDesk("box", folder, box);
        var confirmed =
                CompletableFuture.supplyAsync(() -> desk.order("s", Map.of("setpoint", 50), Duration.ofHours(1)));
        await().pollInterval(Duration.ofMillis(5)).until(() -> {
            take(desk.handler(), "{'id':'s','command':'confirm'}", false);
            return confirmed.isDone();
        });
        assertThat(confirmed.join()).isTrue();
        take(desk.handler(), "{'command':'abort'}", false);
        assertThat(aborts).hasValue(1);
    }

    private static String measure(String id) {
        return "{'id':'" + id + "','command':'measure','expires':'"
                + Instant.now().plusSeconds(500) + "','options':{'gas':'" + id + "'}}";
    }

    private static void take(CommandHandler handler, String json, boolean stored) {
        handler.take(json.replace('\'', '"').getBytes(UTF_8), stored);
    }
}
