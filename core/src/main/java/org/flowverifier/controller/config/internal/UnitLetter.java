package org.flowverifier.controller.config.internal;

/** The settings of an MFC that is addressed by a letter. It is here because {@code MfcConfig.Port.unit()} is released. */
public record UnitLetter(char letter) {}
