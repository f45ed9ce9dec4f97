package org.flowverifier.controller.procedure;

import java.util.List;
import org.flowverifier.controller.loop.Sequence;

/** A method's part of the self-test: the names of the parts that it checks, and the sequences that check them. */
public record Checkup(List<String> parts, List<Sequence> runs) {}
