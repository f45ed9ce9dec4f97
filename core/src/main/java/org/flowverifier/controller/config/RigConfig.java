package org.flowverifier.controller.config;

import org.flowverifier.controller.Method;
import org.flowverifier.controller.config.internal.RigSettings;

/** The section that describes the box's rig. */
public sealed interface RigConfig extends RigSettings
        permits RateOfRiseConfig, PistonConfig, AcousticConfig, ExtensionRig {
    /** Throws for a method that {@link Method} does not list. {@link #methodName} serves every method. */
    Method method();

    default String methodName() {
        return method().label();
    }
}
