package org.flowverifier.controller.internal;

/**
 * A part that plugs in: a measurement method, a pressure gauge, an MFC make or a plant connector. It is registered by one
 * line in its module's {@code META-INF/services/org.flowverifier.controller.internal.Extension}, and needs a public
 * constructor without parameters. One instance serves the whole program, so it keeps no state.
 */
public interface Extension {
    /** The name by which users choose it, in lower case with hyphens. */
    String name();
}
