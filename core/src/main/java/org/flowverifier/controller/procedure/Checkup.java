package org.flowverifier.controller.procedure;

import java.util.List;
import org.flowverifier.controller.loop.Sequence;

/** A rig's share of the self-test: the parts that it looks at, and the runs that do so. */
public record Checkup(List<String> parts, List<Sequence> runs) {}
