package org.flowverifier.controller.cli.internal.calculate;

import picocli.CommandLine.Command;

/** Each method adds its own subcommands to this command. */
@Command(name = "design", description = "Figures for designing a rig.")
public final class DesignCommand {}
