package org.flowverifier.controller.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.flowverifier.controller.loop.Fault;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.internal.Terms;

/**
 * Holds a trial against the rules.
 *
 * @param errorShare of a valid flow, over the true one; otherwise NaN
 */
record Assessment(Trial trial, Outcome outcome, double errorShare, List<String> failures) {
    /**
     * The simulated sensors are exactly as calibrated, so only noise and the MFC's wander can take a sound result past U. U is at least twice
     * the noise, so three more make five standard deviations: once in 1.7 million runs.
     */
    private static final double NOISE_SIGMAS = 3;

    private static final Set<String> NOISE_TERMS = Set.of(Terms.random());

    /** How a trial that broke no rule ended. */
    enum Outcome {
        INSIDE,
        /** Past U, by no more than noise explains. Its share is limited too. */
        NEAR,
        /** Past U, by no more than a listed blind spot explains. */
        BLIND,
        INVALID,
        LATCHED,
        FAILED
    }

    static Assessment of(Trial trial) {
        List<String> failures = new ArrayList<>(trial.breaches());
        List<FaultEvent> struck = trial.struck();
        Optional<Fault> cause = trial.result().map(Result::fault);
        cause.filter(fault -> !fault.code().equals(Fault.REFUSED)).ifPresent(fault -> {
            if (!trial.latched().equals(cause)) {
                failures.add("latch: " + fault.code() + " ended the run, and is not what is latched");
            }
            if (struck.stream().noneMatch(event -> event.kind().explains(fault.code()))) {
                failures.add("cause: nothing that was injected explains " + fault);
            }
        });
        boolean mustLatch = trial.consumerThrew()
                || trial.scenario().all(FaultKind.FULL_JOURNAL).findAny().isPresent();
        if (mustLatch && trial.latched().isEmpty()) {
            failures.add("latch: no fault is latched");
        }
        Outcome outcome;
        double errorShare = Double.NaN;
        Result result = trial.result().orElse(null);
        if (result == null) {
            outcome = Outcome.FAILED;
            failures.add("lost: there is no result");
        } else if (result.valid()) {
            errorShare = Objects.requireNonNull(result.flow()).molPerS() / trial.trueMolPerS() - 1;
            outcome = ofValid(trial, result, errorShare);
            if (outcome == Outcome.FAILED) {
                failures.add(Words.format(
                        "wrong: a valid flow is %+.4f %% from the truth, and claims %.4f %%",
                        100 * errorShare, 100 * result.relativeExpandedUncertainty()));
            }
        } else {
            outcome = Outcome.INVALID;
            if (result.problems().isEmpty() || result.verdict() != null) {
                failures.add("invalid: it has no reason, or has a verdict");
            } else if (struck.stream().allMatch(event -> event.kind().isHarmless())) {
                failures.add("false alarm: " + result.problems());
            }
        }
        boolean latched = cause.or(() -> trial.latched().filter(unused -> mustLatch))
                .filter(fault -> !fault.code().equals(Fault.REFUSED))
                .isPresent();
        return new Assessment(
                trial,
                !failures.isEmpty() ? Outcome.FAILED : latched ? Outcome.LATCHED : outcome,
                errorShare,
                List.copyOf(failures));
    }

    private static Outcome ofValid(Trial trial, Result result, double errorShare) {
        double measuredOverTrue = 1 + errorShare;
        double expanded = Objects.requireNonNull(result.relativeExpandedUncertainty()) * measuredOverTrue;
        double noise = result.budget().stream()
                        .filter(term -> NOISE_TERMS.contains(term.source()))
                        .mapToDouble(Result.Term::relativeStandardUncertainty)
                        .reduce(0, Math::hypot)
                * measuredOverTrue;
        double allowed = expanded + NOISE_SIGMAS * noise;

        if (Math.abs(errorShare) <= expanded) {
            return Outcome.INSIDE;
        } else if (Math.abs(errorShare) <= allowed) {
            return Outcome.NEAR;
        }
        double blindShare = BlindSpots.share(trial, result);
        return errorShare >= Math.min(0, blindShare) - allowed && errorShare <= Math.max(0, blindShare) + allowed
                ? Outcome.BLIND
                : Outcome.FAILED;
    }

    /** The same for every replay of a seed. */
    @Override
    public String toString() {
        String found = trial.result()
                .map(result -> result.valid()
                        ? Words.format(
                                "%s mol/s, %+.4f %% from the truth, U %.4f %%",
                                Objects.requireNonNull(result.flow()).molPerS(),
                                100 * errorShare,
                                100 * result.relativeExpandedUncertainty())
                        : (result.fault() == null ? "" : result.fault().code() + ": ")
                                + String.join(" ", result.problems()))
                .orElse("no result");
        return Words.format("%s\n  %s after %.3f s: %s", trial.scenario(), Words.label(outcome), trial.endS(), found)
                + failures.stream().map(failure -> "\n  ! " + failure).collect(Collectors.joining());
    }
}
