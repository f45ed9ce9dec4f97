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
        sortOptions = false,
        footerHeading = "%n",
        footer = {
            "Exit codes: 0 good; 1 measured, but invalid or not a pass; 2 bad usage, config or input; 3 service or hardware fault."
        })
class Root {}
