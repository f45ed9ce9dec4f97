package org.flowverifier.controller.archive;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.journal.JournalReader;

/**
 * Writes a zip archive of the journal, the audit log, the config and the recordings, with the layout of the state
 * directory.
 */
public final class Backup {
    private Backup() {}

    /**
     * Returns the number of files. The record of which gas is in the vessel is left out, because restoring an old one
     * could skip a purge.
     */
    public static int write(Path file, Path configFile, Path stateDirectory, boolean withRecordings) {
        return Zip.write(file, zip -> {
            // The temporary copy goes beside the archive, where there is room for it.
            Path scratch = Files.createTempDirectory(file.toAbsolutePath().resolveSibling(""), "flowverifier");
            var copy = new JournalReader(scratch);
            try {
                new JournalReader(stateDirectory).copyTo(copy.file());
                zip.add(String.valueOf(copy.file().getFileName()), copy.file());
                for (Path recording : withRecordings ? copy.recordings() : List.<Path>of()) {
                    Path name = scratch.relativize(recording);
                    zip.add(name.toString(), stateDirectory.resolve(name));
                }
            } finally {
                Files.deleteIfExists(copy.file());
                Files.delete(scratch);
            }
            zip.add("audit.log", new AuditLog(stateDirectory).file());
            zip.add("flowverifier.toml", configFile);
        });
    }
}
