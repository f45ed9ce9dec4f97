package org.flowverifier.controller.procedure;

import org.flowverifier.drivers.Valve;

/** The self-test's result for one part. The outcome is pass, warn, fail or skipped. */
public record Check(String part, String outcome, String detail) {
    public static Check pass(String part, String detail) {
        return new Check(part, "pass", detail);
    }

    public static Check warn(String part, String detail) {
        return new Check(part, "warn", detail);
    }

    public static Check fail(String part, String detail) {
        return new Check(part, "fail", detail);
    }

    public static Check skipped(String part, String detail) {
        return new Check(part, "skipped", detail);
    }

    public static String part(Valve valve) {
        return valve.label() + " valve";
    }

    public boolean failed() {
        return outcome.equals("fail");
    }
}
