package org.flowverifier.controller.host.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** What one of the system's programs printed, on both of its streams. */
record ProgramOutput(boolean succeeded, String text) {
    /** Runs the program, and ends it if it takes too long. A program that is missing counts as one that failed. */
    static ProgramOutput of(int timeoutS, String... command) {
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            CompletableFuture.delayedExecutor(timeoutS, TimeUnit.SECONDS).execute(process::destroyForcibly);
            String text = new String(process.getInputStream().readAllBytes(), UTF_8);
            return new ProgramOutput(process.onExit().join().exitValue() == 0, text);
        } catch (IOException missing) {
            return new ProgramOutput(false, command[0] + " cannot be run");
        }
    }
}
