package org.flowverifier.controller.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The training run for class data sharing: runs {@code status} against a stand-in for the service, and {@code analyze} on a
 * made-up log, so that the classes which they load can be listed and archived at install time.
 */
final class ClassListRun {
    /** It has each kind of line that a usual config has, because each loads classes of its own. */
    private static final String CONFIG = """
        # A comment

        [service] # another
        id = 'stand-in'
        state_directory = "."
        loop_core = 3

        [rate_of_rise]
        volume = ["1 L", "2 L"]

        [[mfc]]
        name = "A"

        [[mfc]]
        name = "B"

        [simulator]
        speed = 1.5 # a comment
        ideal = true
        """;

    private static final String PAGE = "{\"page\": {\"text\": \"stand-in page\", \"healthy\": true}}";
    private static final String REPLY = """
        {"status": {"schema": 1, "id": "stand-in", "state": "idle", "simulated": true, "software_version": "",
        "ready": true, "not_ready": [], "warnings": [""], "clock_synchronized": true,
        "live": {"stage": "idle", "pressure_Pa": 1.0, "wall_temperature_K": 1.0, "open_valves": [],
        "readings": {"differential_pressure_Pa": 0.5}},
        "broker": {"address": "", "connected": true}, "disk": {"free_mb": 1.0}, "loop": {"cycles": 1}}}""";

    private ClassListRun() {}

    /** Takes an empty folder, and leaves its files there. */
    public static void main(String[] arguments) throws IOException {
        var quiet = new PrintWriter(Writer.nullWriter());
        Path folder = Path.of(arguments[0]);
        System.exit(Math.max(runStatus(folder, quiet), runAnalyze(folder, quiet)));
    }

    static int runAnalyze(Path folder, PrintWriter out) throws IOException {
        var rows = new StringBuilder("time_s,pressure_Pa,wall_temperature_K\n");
        var noise = new SplittableRandom(1);
        // A log this long is read and fitted on two threads, which takes further classes.
        for (int row = 0; row < 40_000; row++) {
            rows.append(row / 100.0).append(',');
            rows.append(Math.rint(2e5 + 50 * row + 100 * noise.nextGaussian()) / 1e3)
                    .append(',');
            rows.append(Math.rint(2_981_500 + 5 * noise.nextGaussian()) / 1e4).append('\n');
        }
        Path log = Files.writeString(folder.resolve("log.csv"), rows);
        Path config = Files.writeString(
                folder.resolve("tube.toml"),
                "[rate_of_rise]\nvolume = '375.55(4) mL'\nlength = '3.66 m'\nmax_pressure = '120 kPa'\n");
        return Main.execute(out, out, "analyze", log.toString(), "--config", config.toString(), "--gas", "N2");
    }

    static int runStatus(Path folder, PrintWriter out) throws IOException {
        Path config = Files.writeString(folder.resolve("rig.toml"), CONFIG);
        try (var service = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            service.bind(UnixDomainSocketAddress.of(folder.resolve("control.sock")));
            new Thread(() -> Stream.of(PAGE, REPLY).forEach(reply -> answer(service, reply))).start();
            int quick = Main.execute(out, out, "status", "--config", config.toString());
            // This form takes the full path, whose classes the other commands share.
            return Math.max(quick, Main.execute(out, out, "status", "--config=" + config));
        }
    }

    private static void answer(ServerSocketChannel service, String reply) {
        try (SocketChannel client = service.accept()) {
            if (new BufferedReader(Channels.newReader(client, StandardCharsets.UTF_8)).readLine() != null) {
                client.write(StandardCharsets.UTF_8.encode(reply.replace('\n', ' ') + "\n"));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
