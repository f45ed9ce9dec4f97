package org.flowverifier.controller.internal;

/** Something that needs a person's attention, but does not stop the box. The code is for programs. */
public record Alert(String code, String message, String since) {}
