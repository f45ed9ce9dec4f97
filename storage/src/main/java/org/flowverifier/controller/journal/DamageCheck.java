package org.flowverifier.controller.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.journal.internal.Database;

/**
 * Finds damage to the journal's file while it is in use. It never opens the file, because closing it would release SQLite's
 * POSIX locks.
 */
final class DamageCheck {
    private static final String REPLACED = "it was emptied, removed or replaced while in use";

    private final Path file;
    private final Optional<Object> openedKey;

    /** Call it once the journal is open. */
    DamageCheck(Path file) {
        this.file = file;
        openedKey = fileKey(file);
    }

    /** What is wrong with the file, with the cure. */
    Optional<String> damage() {
        if (isReplaced()) {
            return Optional.of(Database.damageMessage(file, REPLACED));
        }
        return Database.damageMarker(file).toFile().exists()
                ? Optional.of(Database.damageMessage(file, "a part of it could not be read"))
                : Optional.empty();
    }

    /** A write to a file that was deleted or emptied would seem to succeed, so call this before each one. */
    void requireSameFile() {
        if (isReplaced()) {
            throw new ServiceException(Database.damageMessage(file, REPLACED));
        }
    }

    private boolean isReplaced() {
        return !fileKey(file).equals(openedKey);
    }

    /** The file's identity (its inode), or empty if it is missing or empty. */
    private static Optional<Object> fileKey(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.size() == 0 ? Optional.empty() : Optional.ofNullable(attributes.fileKey());
        } catch (IOException missing) {
            return Optional.empty();
        }
    }
}
