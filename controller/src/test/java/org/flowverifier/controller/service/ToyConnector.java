package org.flowverifier.controller.service;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.config.internal.Section;
import org.flowverifier.controller.connectors.internal.ConnectorHost;
import org.flowverifier.controller.connectors.internal.PlantConnector;
import org.flowverifier.controller.connectors.internal.RemoteCommands;
import org.flowverifier.controller.internal.Alert;
import org.flowverifier.controller.internal.Alerts;
import org.flowverifier.metrology.InputException;

/** An invented plant connector. It orders the calibration of one MFC, and writes the result into a folder. */
public final class ToyConnector implements PlantConnector {
    record Settings(String mfc, Path folder) {}

    @Override
    public String name() {
        return "toy-link";
    }

    @Override
    public List<String> keys() {
        return List.of("mfc", "folder");
    }

    @Override
    public Record readSettings(Section section, Path folder) {
        return new Settings(
                section.required("mfc", section.text("mfc")),
                section.parsed("folder", text -> Section.path(folder, text)).orElse(folder));
    }

    @Override
    public void check(Config config) {
        if (!Files.isDirectory(settings(config).folder())) {
            throw new InputException("toy_link.folder does not exist. Create it.");
        }
    }

    @Override
    public Connection start(ConnectorHost host) {
        Settings settings = settings(host.config());
        RemoteCommands commands = host.commands("Toy");
        var unused = CompletableFuture.runAsync(() -> {
            TestBox.until(() -> host.snapshot().ready());
            commands.abort();
            commands.start(
                    "mfc",
                    Map.of("mfc", settings.mfc(), "setpoints", "50", "repeats", "1"),
                    (result, failure) -> TextFiles.replace(
                            settings.folder().resolve("result.json"),
                            Json.write(failure == null ? result : failure.getMessage())));
        });
        var alerts = new Alerts();
        alerts.raiseQuietly("toy-only", "This link is a toy.");
        return new Connection() {
            @Override
            public List<Alert> alerts() {
                return alerts.all();
            }

            @Override
            public void close() {
                // Reading the journal shows that it is still open.
                TextFiles.write(
                        settings.folder().resolve("closed"),
                        host.journal().lastPublishable().orElseThrow().json());
            }
        };
    }

    private Settings settings(Config config) {
        return config.connector(name(), Settings.class).orElseThrow();
    }
}
