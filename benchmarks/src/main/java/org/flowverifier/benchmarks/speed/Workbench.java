package org.flowverifier.benchmarks.speed;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.service.ControlClient;

/** The checkout, a scratch folder, and the programs that are started there. */
record Workbench(Path root, Path scratch) {
    static final String TUBE = """
            [rate_of_rise]
            volume = "375.55(4) mL"
            length = "3.66 m"
            max_pressure = "120 kPa"
            """;

    /** A process that is stopped when it is closed. */
    record Child(Process process, Path output) implements AutoCloseable {
        String awaitOutput() throws IOException {
            int exitCode = process.onExit().join().exitValue();
            if (exitCode != 0) {
                throw new IOException("A program exited with " + exitCode + ": " + Files.readString(output));
            }
            return Files.readString(output);
        }

        @Override
        public void close() {
            process.destroy();
            process.onExit().join();
        }
    }

    /** Debian's mosquitto on loopback, and a config that names it. */
    record Site(Child broker, Path config, ControlClient client) implements AutoCloseable {
        void awaitReady(Child service) throws IOException, InterruptedException {
            while (service.process.isAlive()) {
                try {
                    if (Boolean.TRUE.equals(client.status().ready())) {
                        return;
                    }
                } catch (ServiceException starting) {
                    // It has no socket yet.
                }
                Thread.sleep(200);
            }
            throw new IOException("The service ended: " + Files.readString(service.output));
        }

        @Override
        public void close() {
            broker.close();
        }
    }

    Child start(Object... command) throws IOException {
        Path output = Files.createTempFile(scratch, "output", ".log");
        var builder = new ProcessBuilder(Stream.of(command).map(String::valueOf).toList());
        // As the launcher does for the service.
        builder.environment().put("MALLOC_ARENA_MAX", "2");
        return new Child(
                builder.redirectInput(Path.of("/dev/null").toFile())
                        .redirectErrorStream(true)
                        .redirectOutput(output.toFile())
                        .start(),
                output);
    }

    /** The files of JVM options that the launcher gives the service. */
    List<String> serviceOptions() {
        return (Runtime.version().feature() < 25 ? Stream.of("service", "service-before-25") : Stream.of("service"))
                .map(name -> "@" + root.resolve("deploy/" + name + ".jvm-options"))
                .toList();
    }

    /** Starts a class under the service's JVM options and any further ones. The prefix is a command that starts the JVM. */
    Child startAsService(List<String> prefix, List<String> options, Class<?> main, Object... arguments)
            throws IOException {
        return start(Stream.of(
                        prefix,
                        List.of(ProcessHandle.current().info().command().orElseThrow()),
                        serviceOptions(),
                        options,
                        List.of("-cp", System.getProperty("java.class.path"), main.getName()),
                        List.of(arguments))
                .flatMap(List::stream)
                .toArray());
    }

    Path launcher() {
        return root.resolve("flowverifier");
    }

    /** The text given continues the [service] section. */
    Site site(String name, String text) throws IOException {
        int port;
        try (var probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = probe.getLocalPort();
        }
        Path config = Files.writeString(
                scratch.resolve(name + ".toml"),
                "[mqtt]\nbroker = 'tcp://127.0.0.1:" + port + "'\ncommands = true\n[service]\nstate_directory = '"
                        + name + "'\n" + text);
        Path settings = Files.writeString(
                scratch.resolve(name + ".conf"), "listener " + port + " 127.0.0.1\nallow_anonymous true\n");
        return new Site(start("mosquitto", "-c", settings), config, new ControlClient(scratch.resolve(name)));
    }
}
