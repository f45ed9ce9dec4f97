package org.flowverifier.controller.rateofrise;

import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flowverifier.controller.loop.FaultException;
import org.flowverifier.controller.loop.Sample;
import org.flowverifier.controller.procedure.PumpWatch;
import org.flowverifier.controller.procedure.RiseWatch;
import org.flowverifier.controller.procedure.Steps;
import org.flowverifier.controller.procedure.Steps.Step;
import org.flowverifier.controller.procedure.internal.PressureExtrapolation;
import org.flowverifier.controller.rateofrise.Stage.Setting;
import org.flowverifier.drivers.Valve;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.rateofrise.FlowEstimator;
import org.flowverifier.metrology.rateofrise.Vessel;
import org.flowverifier.metrology.rateofrise.internal.ViscousDrop;
import org.flowverifier.metrology.units.Constants;

/** The steps that every sequence on a vessel is made of. Each has a deadline, and checks that the pressure answers. */
final class VesselSteps {
    /** Lets the gauge show the whole vessel after a valve opens, and the line empty into the bypass. */
    private static final double SHORTEST_EVACUATION_S = 0.3;

    private static final double LONGEST_EVACUATION_S = 180;
    private static final double SHORTEST_PROBE_S = 0.3;
    private static final double LONGEST_PROBE_S = 120;
    private static final double PROBE_SIGNAL_TO_NOISE = 20;
    /** A rise below this share of the expected one is none. */
    private static final double NO_RISE_SHARE = 0.05;

    /** Of full scale: three steps of a 15-bit gauge. A quiet one stands still between its steps. */
    private static final double COARSEST_STEPS_SHARE = 1e-4;

    private static final double SHORTEST_RISE_WINDOW_S = 1;
    /** Time to notice a limit and shut a valve, beside the gauge's own lag. */
    private static final double SHUTTING_S = 0.15;

    /** Of the pressure at which the nozzle would unchoke, by the rise so far. */
    private static final double CHOKED_SHARE = 0.9;

    private static final double LONGEST_CHARGE_S = 300;
    private static final double SHORTEST_REST_S = 2;
    static final double ZERO_WINDOW_S = 10;

    final RiseWatch rise = new RiseWatch();
    private final KnownRig known;
    private final Advice advice;
    private final double responseS;
    /** A shut vessel that goes on filling is pumped out from here. It is above where a fill ends. */
    final double ceilingPa;

    VesselSteps(KnownRig known, Advice advice) {
        this.known = known;
        this.advice = advice;
        responseS = known.config.gauge().responseS();
        ceilingPa = 0.98
                * Math.min(
                        known.rig.maxPressurePa(),
                        known.config.gauge().calibration().fullScalePa());
    }

    Step<Setting> pump(Setting setting, double toPa) {
        return pump(setting, toPa, setting.stage() == Stage.PUMP_OUT ? 0 : SHORTEST_EVACUATION_S);
    }

    Step<Setting> pump(Setting setting, double toPa, double shortestS) {
        return step(setting, first -> {
            // In a long tube it is the gas's viscosity, and not the pump, that sets the pace.
            double drainingS = drainingS(setting, toPa, first.wallK());
            var pump = new PumpWatch(toPa, Math.max(LONGEST_EVACUATION_S, 5 * drainingS), drainingS / 4);
            // A gauge near the pump reads low, and a purge must empty the far end too.
            double leastS = setting.stage() == Stage.PURGE_PUMP ? Math.max(shortestS, drainingS) : shortestS;
            pump.restart(first);
            return (sample, elapsedS) -> {
                // A leak would pass the limit before the pump's usual window is over.
                if (elapsedS > 2 * SHORTEST_EVACUATION_S
                        && sample.pressurePa() > Math.max(ceilingPa, first.pressurePa())
                        && isRising()) {
                    throw new FaultException(
                            "pump-failure",
                            "With the vacuum valve open the pressure still rises, and is near its limit. Shut off the gas. Inspect the pump, the vacuum and inlet valves, and the fittings.");
                }
                return elapsedS >= shortestS && pump.isEmpty(sample, elapsedS) && elapsedS >= leastS;
            };
        });
    }

    private double drainingS(Setting setting, double toPa, double wallK) {
        Vessel vessel = known.rig.vessel(setting.valves().contains(Valve.PARTITION));
        return Stream.of(known.request.gas(), known.rig.plumbing().purgeGas())
                .mapToDouble(gas -> ViscousDrop.of(vessel, gas, wallK).diffusionS(toPa))
                .max()
                .orElseThrow();
    }

    /** Lets in the purge gas. */
    Step<Setting> charge(Setting setting, double toPa) {
        return step(setting, first -> (sample, elapsedS) -> {
            if (rise.windowS() >= shortestWindowS()) {
                if (rise.slopePaPerS() < toPa / LONGEST_CHARGE_S / 5 || elapsedS > LONGEST_CHARGE_S) {
                    throw new FaultException(
                            "no-purge",
                            "With the purge valve open the pressure does not rise as it should. Inspect the purge gas's supply, that valve and the gauge.");
                }
                rise.restart();
            }
            return isNear(toPa);
        });
    }

    /** Lets the MFC in for a time, or up to a pressure, whatever its flow. The first rise times it too, in case the gauge freezes. */
    Step<Setting> flush(Setting setting, double longestS, double toPa) {
        return step(setting, first -> new Steps.Action() {
            private double endS = longestS;

            @Override
            public boolean isDone(Sample sample, double elapsedS) {
                if (elapsedS >= SHORTEST_PROBE_S && isRising()) {
                    endS = Math.min(endS, (toPa - first.pressurePa()) / rise.slopePaPerS());
                }
                return elapsedS >= endS || isNear(toPa);
            }
        });
    }

    Step<Setting> settle(Setting setting, double durationS) {
        return until(setting, first -> first.timeS() + durationS);
    }

    /** Until a time that is set when the step begins. */
    Step<Setting> until(Setting setting, ToDoubleFunction<Sample> endS) {
        return step(setting, first -> {
            double dueS = endS.applyAsDouble(first);
            return (sample, elapsedS) -> sample.timeS() >= dueS || isNear(ceilingPa);
        });
    }

    /** The same, or until the estimator has seen the gas at rest. */
    Step<Setting> untilAdvised(Setting setting, ToDoubleFunction<Sample> endS) {
        return step(setting, first -> {
            double longestS = endS.applyAsDouble(first) - first.timeS();
            return (sample, elapsedS) -> isNear(ceilingPa) || isOver(first, sample, 0, longestS);
        });
    }

    /** The rate is that of the flow that was. */
    Step<Setting> leakRecheck(Setting setting, DoubleSupplier longestS, double ratePaPerS) {
        return step(setting, first -> (sample, elapsedS) -> {
            boolean over =
                    isNear(ceilingPa) || isOver(first, sample, Plan.SHORTEST_LEAK_CHECK_S, longestS.getAsDouble());
            if (over) {
                refuseGrossLeak(ratePaPerS);
            }
            return over;
        });
    }

    /** Hands on the flow, known to about 5 %. */
    Step<Setting> probe(Setting setting, double limitPa, BiConsumer<Double, Sample> then) {
        return step(setting, first -> (sample, elapsedS) -> {
            boolean sized = rise.windowS() >= SHORTEST_PROBE_S
                    && rise.slopePaPerS() > PROBE_SIGNAL_TO_NOISE * rise.slopeErrorPaPerS();
            if (sized || isNear(limitPa)) {
                double ratePaPerS = sized ? rise.slopePaPerS() : limitPa / elapsedS;
                then.accept(
                        ratePaPerS
                                * known.estimator(false).filledM3()
                                / (Constants.GAS_CONSTANT_J_PER_MOL_K * sample.wallK()),
                        sample);
                return true;
            } else if (elapsedS < SHUTTING_S + 10 * responseS) {
                rise.restart();
            } else if (elapsedS > LONGEST_PROBE_S) {
                throw noRise(Words.format("did not rise in %.0f s", elapsedS));
            }
            return false;
        });
    }

    /** The rate is that of the flow to come. */
    Step<Setting> leakCheck(Setting setting, double shortestS, double longestS, double limitPa, double ratePaPerS) {
        return step(setting, first -> (sample, elapsedS) -> {
            // A gross leak must leave room for the fill.
            boolean over = isNear(ceilingPa)
                    || sample.pressurePa() > (first.pressurePa() + limitPa) / 2
                    || isOver(first, sample, shortestS, longestS);
            if (over) {
                refuseGrossLeak(ratePaPerS);
            }
            return over;
        });
    }

    /** It is judged again and again, each time as soon as the noise allows, since a frozen gauge would hide an over-pressure. Its shortest time depends on the pressure that it starts from. */
    Step<Setting> fill(
            Setting setting, Plan plan, DoubleUnaryOperator shortestSFromPa, double longestS, double limitPa) {
        double coarsestStepsPa =
                COARSEST_STEPS_SHARE * known.config.gauge().calibration().fullScalePa();
        double leastPaPerS = NO_RISE_SHARE * plan.ratePaPerS();
        // Gas first runs back into a line that nothing isolates.
        double backflowS = plan.estimator().filledM3()
                                > plan.estimator().vessel().volumeM3().value()
                        || VesselTask.of(known.request) == VesselTask.STRAY_VOLUME
                ? 0.5 + 5 * responseS
                : 0;
        return step(setting, first -> {
            var extrapolation = new PressureExtrapolation(first, 1, plan.ratePaPerS());
            double shortestS = shortestSFromPa.applyAsDouble(first.pressurePa());
            // A fill of a fixed length needs no review.
            advice.earliestEndS = shortestS < longestS ? first.timeS() + shortestS : Double.POSITIVE_INFINITY;
            advice.usualEndS = first.timeS() + plan.climbS() + plan.usualFitS();
            double steadyS = Math.max(plan.rampS(), shortestWindowS());
            double chokedS =
                    plan.estimator().fittings().unchokingPa(plan.estimator().gas(), first.wallK(), plan.flowMolPerS())
                            / plan.ratePaPerS();
            return (sample, elapsedS) -> {
                // A flow below the nominal unchokes the nozzle sooner, in proportion.
                double chokedPa = elapsedS > steadyS && Double.isFinite(chokedS)
                        ? CHOKED_SHARE * chokedS * (sample.pressurePa() - first.pressurePa()) / elapsedS
                        : limitPa;
                if (extrapolation.mayPass(
                                sample,
                                rise,
                                Math.min(limitPa, Math.max(chokedPa, limitPa / 2)),
                                SHUTTING_S + 2 * responseS)
                        || isOver(first, sample, shortestS, longestS)) {
                    return true;
                } else if (elapsedS < backflowS) {
                    rise.restart();
                } else if (rise.windowS() >= Math.max(shortestWindowS(), coarsestStepsPa / plan.ratePaPerS())
                        && 5 * rise.slopeErrorPaPerS() < Math.max(leastPaPerS, rise.slopePaPerS() - leastPaPerS)) {
                    if (rise.slopePaPerS() < leastPaPerS) {
                        throw noRise("rose at " + Words.digits(rise.slopePaPerS(), 2) + " Pa/s, where "
                                + Words.digits(plan.ratePaPerS(), 3) + " Pa/s was expected");
                    }
                    rise.restart();
                }
                return false;
            };
        });
    }

    /** Until the estimator has seen the gas settle, or half as long again as that should take. */
    Step<Setting> rest(Setting setting, FlowEstimator estimator, double shortestS) {
        return step(setting, first -> {
            double settlingS = estimator
                    .heating(estimator.gas().at(first.pressurePa(), first.wallK()), 0)
                    .restSettlingTimeS();
            double earliestS = Math.max(shortestS, SHORTEST_REST_S + 20 * responseS);
            return (sample, elapsedS) -> isNear(ceilingPa)
                    || isOver(first, sample, earliestS, Math.min(900, 2 * earliestS + 1.5 * settlingS));
        });
    }

    /** Pumps until the reading no longer falls. */
    Step<Setting> zero(Setting setting) {
        return step(setting, first -> (sample, elapsedS) -> {
            if (rise.windowS() < ZERO_WINDOW_S) {
                return false;
            } else if (elapsedS > 5 * LONGEST_EVACUATION_S) {
                throw new FaultException(
                        "pump-failure",
                        "The pressure does not come to rest under the pump. Inspect the pump and the vessel's outgassing.");
            }
            boolean level = Math.abs(rise.slopePaPerS())
                    <= 3 * rise.slopeErrorPaPerS() + 1e-3 * known.rig.plumbing().ultimatePa();
            rise.restart();
            return level;
        });
    }

    /** The least time in which a rise is judged. */
    double shortestWindowS() {
        return SHORTEST_RISE_WINDOW_S + 2 * responseS;
    }

    boolean isNearCeiling() {
        return isNear(ceilingPa);
    }

    boolean isRising() {
        return rise.windowS() > 0 && rise.slopePaPerS() > 5 * rise.slopeErrorPaPerS();
    }

    private void refuseGrossLeak(double ratePaPerS) {
        if (rise.slopePaPerS() > ratePaPerS / 2 + 5 * rise.slopeErrorPaPerS()) {
            throw new FaultException(
                    "gross-leak",
                    "With every valve to the vessel shut, its pressure rises at " + Words.digits(rise.slopePaPerS(), 3)
                            + " Pa/s. Shut off the gas. Inspect the inlet valve, which may be stuck open, and the fittings.");
        }
    }

    private Step<Setting> step(Setting setting, Function<Sample, Steps.Action> start) {
        return new Step<>(setting, first -> {
            rise.restart();
            return start.apply(first);
        });
    }

    private boolean isOver(Sample first, Sample sample, double shortestS, double longestS) {
        double elapsedS = sample.timeS() - first.timeS();
        return elapsedS >= longestS || (elapsedS >= shortestS && advice.isEnough(first.timeS(), sample.timeS()));
    }

    private boolean isNear(double limitPa) {
        return rise.predictedPa(SHUTTING_S + 2 * responseS) >= limitPa;
    }

    private static FaultException noRise(String observation) {
        return new FaultException(
                "no-rise",
                "With the inlet open the pressure " + observation
                        + ". Inspect the gas supply, the MFC's setpoint, the inlet valve and the gauge.");
    }
}
