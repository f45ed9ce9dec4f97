package org.flowverifier.controller.config;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.metrology.InputException;

/**
 * The {@code [mqtt]} section.
 *
 * @param broker empty if the embedded broker is to be used
 * @param embeddedPort the embedded broker's port, where 0 means any free port
 * @param commands whether the box obeys its command topic
 */
public record MqttConfig(
        Optional<String> broker, int embeddedPort, Access access, boolean commands, Optional<Sparkplug> sparkplug) {
    private static final Pattern ADDRESS =
            Pattern.compile("(?i)(tcp|mqtt|ssl|mqtts|tls)://([a-z0-9._-]+|\\[[0-9a-f:]+])(?::(\\d{1,5}))?/?");
    private static final int USUAL_PORT = 1883;
    private static final int USUAL_TLS_PORT = 8883;
    private static final int LAST_PORT = 65_535;

    /** Secrets are in files of their own, since the config is stored with every result. */
    public record Access(
            Optional<Path> caFile,
            Optional<Path> certificateFile,
            Optional<Path> keyFile,
            Optional<String> username,
            Optional<Path> passwordFile) {
        public static final Access NONE =
                new Access(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
    }

    public record Sparkplug(String group, String node, Optional<String> primaryHost) {}

    static MqttConfig read(Section section, Path folder, String boxId) {
        section.allowing(
                "broker",
                "embedded_port",
                "ca_file",
                "certificate_file",
                "key_file",
                "username",
                "password_file",
                "commands",
                "sparkplug");
        Optional<String> broker = section.parsed("broker", MqttConfig::address);
        Function<String, Optional<Path>> file = key -> section.parsed(key, text -> Section.path(folder, text));
        var access = new Access(
                file.apply("ca_file"),
                file.apply("certificate_file"),
                file.apply("key_file"),
                section.text("username"),
                file.apply("password_file"));
        if ((access.caFile.isPresent() || access.keyFile.isPresent())
                && !broker.orElse("").startsWith("ssl:")) {
            throw section.error("broker", "must begin with ssl:// for certificates to be used.");
        } else if (access.certificateFile.isPresent() != access.keyFile.isPresent()) {
            throw section.error("key_file", "and certificate_file go together.");
        } else if ((access.passwordFile.isPresent() && access.username.isEmpty())
                || (access.username.isPresent() && broker.isEmpty())) {
            throw section.error("username", "is required with password_file, and is allowed only if broker is set.");
        }
        Section node = section.section("sparkplug").allowing("group", "node", "primary_host");
        return new MqttConfig(
                broker,
                (int) section.integer("embedded_port", USUAL_PORT, 0, LAST_PORT),
                access,
                section.flag("commands", false),
                !section.has("sparkplug")
                        ? Optional.empty()
                        : Optional.of(new Sparkplug(
                                node.required("group", node.parsed("group", MqttConfig::level)),
                                node.parsed("node", MqttConfig::level).orElse(boxId),
                                node.parsed("primary_host", MqttConfig::level))));
    }

    private static String level(String text) {
        if (!text.matches("[\\p{L}\\p{N}][\\p{L}\\p{N} ._-]{0,63}")) {
            throw new InputException(
                    "is part of an MQTT topic. Use up to 64 letters, digits, spaces, dots, hyphens and underscores.");
        }
        return text;
    }

    private static String address(String text) {
        Matcher address = ADDRESS.matcher(text);
        boolean tls = address.matches() && !address.group(1).matches("(?i)tcp|mqtt");
        int port = !address.matches()
                ? 0
                : address.group(3) != null ? Integer.parseInt(address.group(3)) : tls ? USUAL_TLS_PORT : USUAL_PORT;
        if (port < 1 || port > LAST_PORT) {
            // The message does not quote the address, because it may contain a password.
            throw new InputException(
                    "must look like \"tcp://broker.example:1883\" or \"ssl://broker.example:8883\". A password goes in password_file.");
        }
        return (tls ? "ssl://" : "tcp://") + address.group(2) + ":" + port;
    }
}
