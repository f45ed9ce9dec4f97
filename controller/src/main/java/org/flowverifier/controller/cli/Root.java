package org.flowverifier.controller.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The top-level command's name, help and version, without its subcommands. */
@Command(
        name = "flowverifier",
        description = "Verifies mass flow controllers from first principles.",
        scope = CommandLine.ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Main.VersionLine.class,
        sortOptions = false)
class Root {}
