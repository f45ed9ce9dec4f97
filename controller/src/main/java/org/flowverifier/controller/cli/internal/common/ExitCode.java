package org.flowverifier.controller.cli.internal.common;

import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.uncertainty.Verdict;

/** What the command's exit status means. */
public final class ExitCode {
    public static final int GOOD = 0;
    public static final int NOT_A_PASS = 1;
    public static final int BAD_INPUT = 2;
    public static final int FAULT = 3;

    private ExitCode() {}

    public static int of(Result result) {
        if (result.fault() != null) {
            return result.fault().code().equals(Fault.REFUSED) ? BAD_INPUT : FAULT;
        }
        return result.valid() && (result.verdict() == null || result.verdict().equals(Verdict.PASS.label()))
                ? GOOD
                : NOT_A_PASS;
    }
}
