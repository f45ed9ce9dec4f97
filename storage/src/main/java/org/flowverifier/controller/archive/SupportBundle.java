package org.flowverifier.controller.archive;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.Version;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.host.internal.ServiceLog;
import org.flowverifier.controller.journal.AuditLog;
import org.flowverifier.controller.journal.JournalReader;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.tomlj.Toml;

/**
 * Writes a zip archive of what a remote engineer needs to diagnose a fault. It holds no key, no password, and none of
 * the config's comments.
 */
public final class SupportBundle {
    private static final int RESULTS = 100;
    private static final int RECORDINGS = 3;
    private static final int EVENTS = 200;
    private static final int LONGEST_PASSWORD_FILE = 1 << 20;

    private static final List<String> HOST_FILES = List.of(
            "/proc/device-tree/model",
            "/etc/os-release",
            "/proc/version",
            "/proc/uptime",
            "/proc/loadavg",
            "/sys/devices/system/cpu/isolated");

    private SupportBundle() {}

    /**
     * Returns the number of files. A part that cannot be read is replaced by an error message, because a broken box
     * needs the bundle most.
     */
    public static int write(Path file, Path configFile, Path stateDirectory, Object status) {
        return write(file, configFile, stateDirectory, status, ServiceLog.read());
    }

    /** As the method above, with a log that the caller has read, so that it can show the log's warning. */
    public static int write(Path file, Path configFile, Path stateDirectory, Object status, ServiceLog log) {
        var journal = new JournalReader(stateDirectory);
        Optional<Config> config = attempt(() -> Config.read(configFile));
        Optional<String> password = config.flatMap(read -> read.mqtt().access().passwordFile())
                .flatMap(secret -> attempt(() -> TextFiles.read(secret, LONGEST_PASSWORD_FILE)))
                .flatMap(text -> text.lines().findFirst())
                .filter(line -> !line.isEmpty());
        Map<String, String> texts = new TreeMap<>(Map.of(
                "status.json", Json.write(status),
                // A config that does not parse is left out, because it may have a password in the wrong place.
                "config.json",
                        config.map(read -> Toml.parse(read.text().replaceAll("\r\n?", "\n"))
                                        .toJson())
                                .orElse(Json.write(Map.of(
                                        "error", "Left out, since it is not valid. Run: flowverifier config check"))),
                "results.json",
                        Json.write(attempt(() -> (Object) journal.last(RESULTS))
                                .orElse(Map.of("error", "The journal cannot be read."))),
                "audit.json", Json.write(new AuditLog(stateDirectory).last(EVENTS)),
                "service.log", log.text(),
                "host.txt", host()));
        List<Path> recordings = attempt(journal::recordings).orElse(List.of());
        return Zip.write(file, zip -> {
            for (Map.Entry<String, String> text : texts.entrySet()) {
                zip.add(
                        text.getKey(),
                        password.map(secret -> text.getValue().replace(secret, "(removed)"))
                                .orElse(text.getValue()));
            }
            for (Path recording : recordings.subList(Math.max(0, recordings.size() - RECORDINGS), recordings.size())) {
                zip.add(stateDirectory.relativize(recording).toString(), recording);
            }
        });
    }

    private static String host() {
        return Words.format(
                        "flowverifier %s\nJava %s on %s\n",
                        Version.NUMBER, Runtime.version(), System.getProperty("os.arch"))
                + HOST_FILES.stream()
                        .map(name -> "\n" + name + ":\n"
                                + attempt(() -> TextFiles.read(Path.of(name), 1 << 14))
                                        .orElse("not there\n"))
                        .collect(Collectors.joining())
                + "\nDevices: "
                + Stream.ofNullable(Path.of("/dev").toFile().list())
                        .flatMap(Arrays::stream)
                        .filter(name -> name.matches("spidev.*|gpiochip.*|tty(USB|ACM).*|snd"))
                        .sorted()
                        .collect(Collectors.joining(" "))
                + "\n";
    }

    private static <T> Optional<T> attempt(Supplier<T> reading) {
        try {
            return Optional.of(reading.get());
        } catch (InputException | ServiceException unreadable) {
            return Optional.empty();
        }
    }
}
