package org.flowverifier.controller.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.stream.Stream;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.cli.internal.common.ErrorReporter;
import org.flowverifier.controller.cli.internal.common.TimeLimits;
import org.flowverifier.metrology.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class MisuseTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "mesure                              | \"mesure\" is not a command. Did you mean measure?",
                "mfc N2-1                            | \"mfc\" is not a command. Did you mean calibrate mfc?",
                "help calibrate mfx                  | \"mfx\" is not a command of calibrate. Did you mean mfc?",
                "--config box.toml status            | A command must come first, and \"--config\" after it.",
                "config                              | A command is needed after config.",
                "measure --gaz N2                    | measure has no option \"--gaz\". Did you mean --gas?",
                "measure -gas N2                     | measure has no option \"-gas\". Did you mean --gas?",
                "measure --tol=1%                    | measure has no option \"--tol\". Did you mean --tolerance?",
                "measure —gas N2                     | \"—gas\" begins with a long dash, as a word processor makes it. Type --gas with two hyphens.",
                "measure --duration                  | --duration needs a value. The span to fit, such as 20s. Without it the box decides.",
                "measure --duration --simulate       | --duration needs a value. The span to fit, such as 20s. Without it the box decides.",
                "measure --gas N2 --gas Ar           | --gas is given twice. Give it once.",
                "measure --simulate=yes              | --simulate takes no value. Give it alone, or leave it out.",
                "measure pistn --gas N2              | The method \"pistn\" is not one of rate-of-rise, piston, acoustic. Did you mean piston?",
                "measure piston gas N2               | measure does not expect \"gas\". Did you mean --gas?",
                "gas N2 Ar                           | gas does not expect \"Ar\". If it is part of a value that has a space, put that value in quotes.",
                "design tube                         | design tube needs --gas and --flow.",
                "design tube --gaz N2 --flow 1sccm   | design tube has no option \"--gaz\". Did you mean --gas?",
                "design plume --mode 2,x             | --mode: \"x\" is not a whole number.",
                "watch --count 99999999999999999999  | --count: \"99999999999999999999\" is too large.",
                "rotameter predict m.json --mark six | --mark: \"six\" is not a plain number, such as 2.5.",
                "valve opn vacuum                    | \"opn\" is not open or shut.",
                "valve open                          | valve needs VALVE. A valve's name, such as vacuum.",
                "analyze piston                      | LOG is missing. Name the file to analyze, as in: flowverifier analyze run.csv",
                "history --since soon                | --since: \"soon\" is not a date or a time. Write "
                        + TimeLimits.FORMS + "."
            })
    void aMistakeIsNamedInPlainWords(String command, String message) {
        assertThat(Main.execute(new PrintWriter(out), new PrintWriter(err), command.split(" ")))
                .isEqualTo(2);
        assertThat(err.toString().lines()).first().isEqualTo("flowverifier: " + message);
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void theAdviceIsForThePersonAndTheDocumentHasOnlyTheError() {
        Main.execute(new PrintWriter(out), new PrintWriter(err), "status", "--jsn", "--json");

        assertThat(err.toString()).isEqualTo("""
                flowverifier: status has no option "--jsn". Did you mean --json?
                For example: flowverifier status
                For all options: flowverifier help status
                """);
        assertThat(Json.treeOf(out.toString()).get("error").textValue()).endsWith("Did you mean --json?");
    }

    @ParameterizedTest
    @CsvSource({
        "measure --nominal 100 sccm piston, --nominal, 100 sccm, 1",
        "measure --nominal=1.5(2)e-3 mol/s, --nominal, 1.5(2)e-3 mol/s, 0",
        "measure --nominal 100 scmm, --nominal, 100 scmm, 0",
        "measure --setpoint 50 %, --setpoint, 50 %, 0",
        "measure --setpoint 50 piston, --setpoint, 50, 1",
        "measure --gas carbon dioxide piston, --gas, carbon dioxide, 1",
        "measure --gas N2 piston, --gas, N2, 1",
        "gas --temperature -20 deg C N2, --temperature, -20 deg C, 1",
        "gas --temperature 300 N2, --temperature, 300, 1",
        "analyze --mode 2 m, --mode, 2, 1",
        "analyze --from 10 run.csv, --from, 10, 1",
        "rotameter predict m --mark 6 --viscosity 2.25 mPa s, --viscosity, 2.25 mPa s, 1",
        "history --since 7 days ago, --since, 7 days ago, 0",
        "history --until 2026-03-04 10:15, --until, 2026-03-04 10:15, 0"
    })
    void aValueNeedsNoQuotes(String command, String option, String value, int arguments) {
        List<CommandLine> path = Main.parse(List.of(command.split(" "))).asCommandLineList();
        CommandLine.ParseResult parsed = path.get(path.size() - 1).getParseResult();

        assertThat(parsed.matchedOption(option).originalStringValues()).containsExactly(value);
        assertThat(parsed.matchedPositionals()).hasSize(arguments);
    }

    static Stream<Arguments> failures() {
        return Stream.of(
                Arguments.of(
                        new ExceptionInInitializerError(new InputException("Line 3 is wrong.")), 2, "Line 3 is wrong."),
                Arguments.of(
                        new ServiceConfigurationError("a.Extension: Provider org.example.Acme not found"),
                        3,
                        "The extension org.example.Acme cannot be loaded."),
                Arguments.of(new NoClassDefFoundError("a/B"), 3, "A part of the program is missing"),
                Arguments.of(new ExceptionInInitializerError(new UnsatisfiedLinkError()), 3, "noexec"),
                Arguments.of(new UncheckedIOException(new AccessDeniedException("/a")), 3, "/a: permission denied"),
                Arguments.of(new OutOfMemoryError("Java heap space"), 3, "ran out of memory"),
                Arguments.of(
                        new ExceptionInInitializerError(new NullPointerException()), 3, "failed in MisuseTest, line"));
    }

    @ParameterizedTest
    @MethodSource("failures")
    void noFailureShowsJavasOwnWords(Throwable failure, int exitCode, String says) {
        assertThat(new ErrorReporter(new PrintWriter(out), new PrintWriter(err), false).report(failure))
                .isEqualTo(exitCode);
        assertThat(err.toString()).contains(says).doesNotContain("Exception", "Error", "java", "Java", "null");
    }
}
