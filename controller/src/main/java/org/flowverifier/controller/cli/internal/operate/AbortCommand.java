package org.flowverifier.controller.cli.internal.operate;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.cli.internal.common.ConfigOption;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.internal.InstanceLock;
import org.flowverifier.controller.service.ControlClient;
import org.flowverifier.metrology.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "abort", description = "Stop a run or end maintenance, and shut the valves.")
public final class AbortCommand implements Callable<Integer> {
    private static final Pattern STATE_DIRECTORY =
            Pattern.compile("^[ \\t]*state_directory[ \\t]*=[ \\t]*([\"'])(.+?)\\1", Pattern.MULTILINE);
    private static final int MOST_BYTES = 1 << 20;
    private static final Path USUAL_DIRECTORY = Path.of("/var/lib/flowverifier");

    @Mixin
    private ConfigOption config;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        return output.show(new ControlClient(stateDirectory(config)).abort());
    }

    /** A mistake in a config that is being edited must not keep a valve open, so it is ignored if the service can be found anyway. */
    static Path stateDirectory(ConfigOption config) {
        try {
            return config.service().stateDirectory();
        } catch (InputException refusal) {
            try {
                Matcher line = STATE_DIRECTORY.matcher(TextFiles.read(config.file(), MOST_BYTES));
                Optional<Path> named = line.find()
                        ? Optional.of(config.folder().resolve(line.group(2)))
                        : Optional.of(USUAL_DIRECTORY).filter(usual -> !config.isGiven());
                if (named.flatMap(InstanceLock::holder).isPresent()) {
                    return named.orElseThrow();
                }
            } catch (InputException | InvalidPathException unusable) {
                refusal.addSuppressed(unusable);
            }
            throw refusal;
        }
    }
}
