package org.flowverifier.controller.cli.internal.records;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.archive.Backup;
import org.flowverifier.controller.archive.SupportBundle;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.config.ServiceConfig;
import org.flowverifier.controller.host.internal.ServiceLog;
import org.flowverifier.controller.internal.AccessAdvice;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.service.ControlClient;
import org.flowverifier.controller.service.internal.PackagedService;
import org.flowverifier.controller.service.internal.UnavailableStatus;
import org.flowverifier.metrology.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that write a zip file. Both work with the service running or not. */
public final class ArchiveCommands {
    private record Written(String file, int files) {}

    private ArchiveCommands() {}

    @Command(
            name = "backup",
            description = "Copy the journal, the recordings, the audit log and the config to a zip file.")
    public static final class BackupCommand implements Callable<Integer> {
        @Parameters(paramLabel = "FILE.zip", description = "A new file, preferably on another disk.")
        private Path file = Path.of("");

        @Option(names = "--no-recordings", description = "Leave out the recordings.")
        private boolean noRecordings;

        @Mixin
        private ConfigOption config;

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            return show(
                    output,
                    "Backup",
                    file,
                    Backup.write(file, config.file(), config.service().stateDirectory(), !noRecordings));
        }
    }

    @Command(
            name = "support-bundle",
            description = "Gather the status, logs, config and latest results in a zip file, without secrets.")
    public static final class BundleCommand implements Callable<Integer> {
        @Parameters(arity = "0..1", paramLabel = "FILE.zip", description = "Default: a new one in this folder.")
        private @Nullable Path file;

        @Mixin
        private ConfigOption config;

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            ServiceConfig service = service();
            Object status;
            try {
                status = new ControlClient(service.stateDirectory()).status();
            } catch (ServiceException silence) {
                status = UnavailableStatus.of(service, silence, ExitCode.FAULT);
            }
            Path target = Objects.requireNonNullElseGet(
                    file, () -> Path.of("support-" + service.id() + "-" + Result.newId() + ".zip"));
            ServiceLog log = ServiceLog.read();
            int count = SupportBundle.write(target, config.file(), service.stateDirectory(), status, log);
            Optional<String> noRecords = AccessAdvice.forReading(service.stateDirectory())
                    .map(advice -> "The bundle has none of the box's records. " + advice);
            return output.show(
                    "Support bundle",
                    new Written(target.toAbsolutePath().toString(), count),
                    Stream.concat(noRecords.stream(), log.warning().stream()).toList());
        }

        /** A box whose config is broken needs a bundle too, so its usual state directory is tried. */
        private ServiceConfig service() {
            try {
                return config.service();
            } catch (InputException refusal) {
                ServiceConfig usual = ServiceConfig.defaults();
                if (PackagedService.reads(config.file()) && Files.isReadable(usual.stateDirectory())) {
                    return usual;
                }
                throw refusal;
            }
        }
    }

    private static int show(Output output, String title, Path file, int count) {
        return output.show(title, new Written(file.toAbsolutePath().toString(), count), List.of());
    }
}
