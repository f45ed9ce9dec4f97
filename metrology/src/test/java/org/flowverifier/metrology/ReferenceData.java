package org.flowverifier.metrology;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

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

    public static List<String> lines(String name) throws IOException {
        return Files.readAllLines(file(name));
    }

    /** One column of numbers, below the given number of header lines. */
    public static double[] column(String name, int headerLines, int column) throws IOException {
        return lines(name).stream()
                .skip(headerLines)
                .filter(line -> !line.isBlank())
                .mapToDouble(line -> Double.parseDouble(line.strip().split("[,\\s]+")[column]))
                .toArray();
    }
}
