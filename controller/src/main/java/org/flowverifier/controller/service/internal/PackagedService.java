package org.flowverifier.controller.service.internal;

import java.nio.file.Path;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.ServiceConfig;
import org.flowverifier.metrology.InputException;

/** The service that the package's systemd unit runs. */
public final class PackagedService {
    private static final Path CONFIG = Path.of("/etc/flowverifier/flowverifier.toml");

    private PackagedService() {}

    /** Whether this is the config that the unit reads. */
    public static boolean reads(Path configFile) {
        return configFile.toAbsolutePath().normalize().equals(CONFIG);
    }

    /** Its settings, or the defaults while its config cannot be read. */
    private static ServiceConfig settings() {
        try {
            return Config.readService(CONFIG);
        } catch (InputException unreadable) {
            return ServiceConfig.defaults();
        }
    }

    /** Whether this is its state directory. */
    public static boolean keepsStateIn(Path directory) {
        return settings().stateDirectory().normalize().equals(directory.normalize());
    }
}
