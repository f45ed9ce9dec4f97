package org.flowverifier.controller;

import java.util.Objects;

/** The software's version, from the jar. */
public final class Version {
    public static final String NUMBER =
            Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "unpackaged");

    private Version() {}
}
