package org.flowverifier.controller;

import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;

/** Third-party data that is kept outside the project, in the folder that {@code -Dshared.directory} names. */
public final class ReferenceData {
    private ReferenceData() {}

    /** The path of a reference file. If it is missing, this prints why and skips the calling test. */
    public static Path file(String name) {
        Path file = Path.of(System.getProperty("shared.directory", "../../shared"), name)
                .normalize();
        if (!Files.exists(file)) {
            String test = StackWalker.getInstance()
                    .walk(frames -> frames.filter(frame -> frame.getClassName().endsWith("Test"))
                            .map(frame -> frame.getClassName().replaceAll(".*\\.", "") + "." + frame.getMethodName())
                            .findFirst()
                            .orElseThrow());
            String message = "SKIPPED reference check in " + test + ": " + file + " is missing.";
            // Maven's own output counts skipped tests, but gives neither their names nor the reason.
            System.out.println(message);
            abort(message);
        }
        return file;
    }
}
