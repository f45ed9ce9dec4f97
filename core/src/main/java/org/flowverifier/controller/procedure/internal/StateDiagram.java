package org.flowverifier.controller.procedure.internal;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a {@link StateTable} as Markdown for the manual: a Mermaid state diagram, and a table of the states. */
public final class StateDiagram {
    private static final String START_OR_END = "[*]";

    private StateDiagram() {}

    public static <S extends Enum<S>, C> String markdown(StateTable<S, C> table) {
        var text = new StringBuilder("```mermaid\nstateDiagram-v2\n");
        arrows(text, START_OR_END, table.starts());
        table.states().forEach(state -> arrows(text, state.name.name(), state.transitions));
        text.append("```\n\n| State | Stage | Open valves | Exit condition | Deadline |\n|---|---|---|---|---|\n");
        for (State<S, C> state : table.states()) {
            State.Deadline<C> deadline = Objects.requireNonNull(state.deadline);
            text.append(Stream.of(
                            state.name.name(),
                            "`" + state.stage + "`",
                            valves(state),
                            state.exit == null ? "the deadline" : state.exit.description(),
                            deadline.description()
                                    + (deadline.consequence().isEmpty() ? "" : ", then " + deadline.consequence()))
                    .collect(Collectors.joining(" | ", "| ", " |\n")));
        }
        return text.toString();
    }

    private static <S extends Enum<S>, C> void arrows(
            StringBuilder text, String from, List<State.Transition<S, C>> transitions) {
        for (State.Transition<S, C> transition : transitions) {
            String label =
                    transition.condition().isEmpty() && transitions.size() > 1 ? "otherwise" : transition.condition();
            text.append("    ")
                    .append(from)
                    .append(" --> ")
                    .append(transition.target().map(Enum::name).orElse(START_OR_END))
                    .append(label.isEmpty() ? "" : ": " + label)
                    .append('\n');
        }
    }

    private static String valves(State<?, ?> state) {
        String open = Stream.concat(
                        state.valves.stream()
                                .map(rule -> rule.valve().label()
                                        + (rule.condition().isEmpty() ? "" : " (if " + rule.condition() + ")")),
                        state.pulsedValves.stream().map(valve -> valve.label() + " (in pulses)"))
                .collect(Collectors.joining(", "));
        return open.isEmpty() ? "none" : open;
    }
}
