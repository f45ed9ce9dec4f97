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

/**
 * The training run for class data sharing: runs {@code status} against a stand-in for the service, so that the classes which
 * it loads can be listed and archived at install time.
 */
final class ClassListRun {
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
        System.exit(runStatus(Path.of(arguments[0]), quiet));
    }

    static int runStatus(Path folder, PrintWriter out) throws IOException {
        Path config = Files.writeString(
                folder.resolve("rig.toml"),
                "[service] # a comment\nstate_directory = \".\"\n[simulator]\nspeed = 1.5\n");
        try (var service = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            service.bind(UnixDomainSocketAddress.of(folder.resolve("control.sock")));
            new Thread(() -> answer(service)).start();
            return Main.execute(out, out, "status", "--config", config.toString());
        }
    }

    private static void answer(ServerSocketChannel service) {
        try (SocketChannel client = service.accept()) {
            if (new BufferedReader(Channels.newReader(client, StandardCharsets.UTF_8)).readLine() != null) {
                client.write(StandardCharsets.UTF_8.encode(REPLY.replace('\n', ' ') + "\n"));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
