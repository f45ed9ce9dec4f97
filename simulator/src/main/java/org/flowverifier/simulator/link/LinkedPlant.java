package org.flowverifier.simulator.link;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.simulator.MovingPlant;
import org.flowverifier.simulator.Plant;
import org.flowverifier.simulator.PlantException;
import org.flowverifier.simulator.SoundPlant;
import org.jspecify.annotations.Nullable;

/** A plant in another process: one JSON line each way for each step. */
public final class LinkedPlant implements Plant, SoundPlant, MovingPlant {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int LONGEST_REPLY = 1 << 20;
    private static final Duration EXIT_TIMEOUT = Duration.ofSeconds(10);

    private final Process process;
    private final Writer requests;
    private final Reader replies;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(task -> {
        var thread = new Thread(task, "plant-timer");
        thread.setDaemon(true);
        return thread;
    });

    /** When the reply that is awaited becomes overdue. */
    private volatile @Nullable Long overdueNs;

    private volatile boolean timedOut;
    private final Duration timeout;

    /** Starts the command, without a shell. A plant that does not reply within the timeout is killed. */
    public LinkedPlant(String command, Duration timeout) {
        this.timeout = timeout;
        try {
            process = new ProcessBuilder(ShellWords.split(command))
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
        } catch (IOException failure) {
            throw new InputException(failure.getMessage() + ". Check the command.", failure);
        }
        requests = process.outputWriter(StandardCharsets.UTF_8);
        replies = process.inputReader(StandardCharsets.UTF_8);
        var unused = timer.scheduleWithFixedDelay(this::endIfOverdue, 100, 100, TimeUnit.MILLISECONDS);
    }

    @Override
    public Plant.Reading step(double durationS, Set<String> open) {
        return reading(exchange(request(durationS, open)));
    }

    @Override
    public Plant.Reading step(
            double durationS, Set<String> open, double[] speaker, double[] microphone, double[] loopback) {
        ObjectNode request = request(durationS, open);
        // A millionth of full scale is below any converter's noise, and keeps the line short.
        Arrays.stream(speaker).map(sample -> Math.rint(sample * 1e6) / 1e6).forEach(request.putArray("speaker")::add);
        JsonNode reply = exchange(request);
        copy(reply, "microphone", microphone);
        copy(reply, "loopback", loopback);
        return reading(reply);
    }

    @Override
    public MovingPlant.Reading step(double durationS, Set<String> open, double turnsPerS) {
        JsonNode reply = exchange(request(durationS, open).put("piston_speed", turnsPerS));
        return new MovingPlant.Reading(
                reading(reply),
                number(reply.path("differential_pressure"), "differential_pressure"),
                Math.round(number(reply.path("encoder"), "encoder")),
                false,
                false,
                false);
    }

    private static ObjectNode request(double durationS, Set<String> open) {
        ObjectNode request = JSON.createObjectNode().put("dt", durationS);
        open.forEach(request.putArray("open")::add);
        return request;
    }

    private static Plant.Reading reading(JsonNode reply) {
        return new Plant.Reading(
                number(reply.path("pressure"), "pressure"), number(reply.path("wall_temperature"), "wall_temperature"));
    }

    private static void copy(JsonNode reply, String field, double[] samples) {
        Arrays.setAll(samples, i -> number(reply.path(field).path(i), field));
    }

    private JsonNode exchange(ObjectNode request) {
        String line = "";
        try {
            overdueNs = System.nanoTime() + timeout.toNanos();
            requests.write(JSON.writeValueAsString(request) + "\n");
            requests.flush();
            line = readLine();
            return JSON.readTree(line);
        } catch (JacksonException notJson) {
            throw new PlantException(
                    "The plant answered " + Words.quote(line) + ", which is not JSON. It must print nothing else.");
        } catch (IOException closed) {
            throw new PlantException(
                    timedOut
                            ? "The plant did not answer in " + timeout.toSeconds()
                                    + " s. Check that it flushes each line."
                            : "The plant has stopped. Check its command and its own messages.");
        } finally {
            overdueNs = null;
        }
    }

    /** Closes the plant's input, and waits for it to exit. */
    @Override
    public void close() {
        timer.shutdownNow();
        try {
            requests.close();
            if (!process.waitFor(EXIT_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
                end();
            }
        } catch (IOException alreadyGone) {
            end();
        } catch (InterruptedException interrupted) {
            end();
            Thread.currentThread().interrupt();
        }
    }

    private String readLine() throws IOException {
        var line = new StringBuilder();
        for (int c = replies.read(); c != '\n'; c = replies.read()) {
            if (c < 0) {
                throw new EOFException();
            } else if (line.length() >= LONGEST_REPLY) {
                throw new PlantException(
                        "The plant's reply is longer than " + LONGEST_REPLY + " characters. End each with a newline.");
            }
            line.append((char) c);
        }
        return line.toString();
    }

    private static double number(JsonNode value, String field) {
        if (!value.isNumber() || !Double.isFinite(value.doubleValue())) {
            throw new PlantException(
                    "The plant's reply has no number for \"" + field + "\". Check that it models this rig.");
        }
        return value.doubleValue();
    }

    private void endIfOverdue() {
        Long deadlineNs = overdueNs;
        if (deadlineNs != null && System.nanoTime() - deadlineNs > 0) {
            timedOut = true;
            end();
        }
    }

    /** Kills the plant's child processes too, since they may hold the pipe open. */
    private void end() {
        List<ProcessHandle> children = process.descendants().toList();
        process.toHandle().destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
    }
}
