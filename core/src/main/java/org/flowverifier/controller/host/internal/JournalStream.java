package org.flowverifier.controller.host.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Finds out whether this process's standard error leads to the system journal. */
public final class JournalStream {
    private JournalStream() {}

    /** The variable alone does not tell, because a desktop's terminals inherit it. It names the stream's device and inode. */
    public static boolean isStandardError() {
        String stream = System.getenv("JOURNAL_STREAM");
        if (stream == null) {
            return false;
        }
        try {
            Map<String, Object> actual = Files.readAttributes(Path.of("/proc/self/fd/2"), "unix:dev,ino");
            return stream.equals(actual.get("dev") + ":" + actual.get("ino"));
        } catch (IOException unknown) {
            return true;
        }
    }
}
