package org.flowverifier.controller.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.TextFiles;

/** The files of the state directory. A small one that is damaged is kept under another name, and never stops the service. */
public final class StateFiles {
    public static final String DAMAGED = ".damaged-";

    private StateFiles() {}

    /** Turns a file's text into its value, or throws. */
    public interface Parser<T> {
        T parse(String text) throws IOException;
    }

    /** Empty if the file is missing or damaged. Damage raises an alert, whose message ends with the consequence given. */
    public static <T> Optional<T> read(Path file, long mostBytes, Parser<T> parser, Alerts alerts, String consequence) {
        if (Files.notExists(file, LinkOption.NOFOLLOW_LINKS)) {
            return Optional.empty();
        }
        try {
            // Opening a pipe would wait for ever.
            if (!Files.isRegularFile(file) || Files.size(file) > mostBytes) {
                throw new IOException("it is too large, or no plain file");
            } else if (Files.size(file) == 0) {
                throw new IOException("it is empty");
            }
            return Optional.of(parse(new String(Files.readAllBytes(file), UTF_8), parser));
        } catch (IOException damage) {
            String fate;
            try {
                fate = "It is kept as " + setAside(file).getFileName() + ". ";
            } catch (IOException stuck) {
                fate = "Delete it. ";
            }
            alerts.raise(
                    "damaged-" + file.getFileName(),
                    "Cannot use " + file + ": " + TextFiles.reason(damage) + ". " + fate + consequence);
            return Optional.empty();
        }
    }

    /** False if the file could not be written. An alert is then active until a write succeeds. */
    public static boolean write(Path file, String text, Alerts alerts, String consequence) {
        String code = "unwritable-" + file.getFileName();
        try {
            TextFiles.replace(file, text);
            alerts.clear(code);
            return true;
        } catch (ServiceException failure) {
            alerts.raise(code, failure.getMessage() + " " + consequence);
            return false;
        }
    }

    /** Renames a damaged file, and returns its new path. */
    public static Path setAside(Path file) throws IOException {
        return Files.move(file, unusedName(file));
    }

    /** A name for a damaged file. The clock may be wrong, so it has a number and no time. */
    public static Path unusedName(Path file) {
        for (int number = 1; ; number++) {
            Path kept = file.resolveSibling(file.getFileName() + DAMAGED + number);
            if (!Files.exists(kept, LinkOption.NOFOLLOW_LINKS)) {
                return kept;
            }
        }
    }

    /** Checks permissions without writing, so it may be called often. A missing path is not a problem. */
    public static Optional<String> unwritable(Path directory, Path... files) {
        return Stream.concat(Stream.of(directory), Stream.of(files))
                .filter(path -> !Files.isWritable(path) && path.toFile().exists())
                .findFirst()
                .map(path -> "The service cannot write " + path + ". " + cureForUnwritable(directory, path));
    }

    /** The cure for this process, which cannot write this file of the state directory, or the directory itself. */
    public static String cureForUnwritable(Path directory, Path file) {
        String allowed = System.getenv("STATE_DIRECTORY");
        return StateOwner.wrongOwner(directory, file, StateOwner.currentUser()).orElseGet(StateFiles::cureForUnwritable)
                + (allowed == null || directory.startsWith(allowed)
                        ? ""
                        : " The systemd unit may write outside " + allowed
                                + " only if its ReadWritePaths= names the folder.");
    }

    public static String cureForUnwritable() {
        return "Give the state directory and its files to the service's user, with permission to write. "
                + "If dmesg shows that the disk has become read-only, repair or replace it.";
    }

    private static <T> T parse(String text, Parser<T> parser) throws IOException {
        try {
            return parser.parse(text);
        } catch (IOException malformed) {
            // A parser's own message would quote the damaged bytes.
            throw new IOException("its content is damaged", malformed);
        }
    }
}
