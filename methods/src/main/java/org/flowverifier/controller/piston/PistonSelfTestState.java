package org.flowverifier.controller.piston;

import static org.flowverifier.controller.piston.PistonSelfTest.LEAST_PUMPED_PA;
import static org.flowverifier.controller.piston.PistonSelfTest.PUMPED_DIVISOR;
import static org.flowverifier.controller.piston.PistonSelfTest.USUAL_FILL_PA;
import static org.flowverifier.controller.procedure.internal.SelfTestSequence.Stage.SELFTEST;
import static org.flowverifier.controller.procedure.internal.State.past;
import static org.flowverifier.controller.procedure.internal.State.percent;
import static org.flowverifier.controller.procedure.internal.State.seconds;
import static org.flowverifier.controller.procedure.internal.ValveResponseCheck.NOISE_MEASUREMENT_S;
import static org.flowverifier.drivers.Valve.FILL;
import static org.flowverifier.drivers.Valve.REFERENCE;
import static org.flowverifier.drivers.Valve.VACUUM;
import static org.flowverifier.drivers.Valve.VARIABLE;

import org.flowverifier.controller.procedure.internal.StateTable;
import org.flowverifier.metrology.Words;

/** The sequence of the piston's self-test. {@link PistonSelfTest} judges what each state finds. */
enum PistonSelfTestState {
    EQUALISE,
    MEASURE_NOISE,
    MOVE_IN,
    HOME,
    PARK,
    SHUT,
    COMPRESS,
    REOPEN,
    VACUUM_CHECK,
    FILL_CHECK;

    /** The volumes equalise and the gauges find their range before the noise is measured. */
    private static final double START_WAIT_S = 5;
    /** More than the slip that is allowed, so that a dead encoder or a stall shows. */
    private static final double FIRST_MOVE_TURNS = 1.5;
    /** The pressure recovers from the kick of a valve. */
    private static final double VALVE_WAIT_S = 3;
    /** A working pump shows well within this time. */
    private static final double LONGEST_PUMPING_S = 10;

    private static final String OR_AT_END = ", or has reached the end of its travel";
    private static final String JOG_DEADLINE =
            "the time for " + number(Positioner.HOMING_TRAVELS) + " travels, plus a margin";
    private static final String JOG_FAULT = "fault limit-switch";

    static final StateTable<PistonSelfTestState, PistonSelfTest> TABLE = StateTable.of(table -> {
        table.start(EQUALISE);

        table.state(EQUALISE, SELFTEST)
                .opens(VARIABLE, REFERENCE)
                .onEntry(PistonSelfTest::begin)
                .endsAfter(START_WAIT_S)
                .then(MEASURE_NOISE);

        table.state(MEASURE_NOISE, SELFTEST)
                .opens(VARIABLE, REFERENCE)
                .onEntry((test, entry) -> test.response.watchNoise(entry))
                .during((test, sample) -> test.response.addNoise(sample))
                .endsAfter(NOISE_MEASUREMENT_S)
                .onExit((test, last) -> test.response.addNoise(last))
                .then(MOVE_IN);

        table.state(MOVE_IN, SELFTEST)
                .opens(VARIABLE, REFERENCE)
                .until(
                        "the piston has moved inward by " + number(FIRST_MOVE_TURNS) + " turns" + OR_AT_END,
                        (test, entry) -> test.moveIn(FIRST_MOVE_TURNS))
                .exitEnforcesDeadline(JOG_DEADLINE, JOG_FAULT)
                .then(HOME);

        table.state(HOME, SELFTEST)
                .opens(VARIABLE, REFERENCE)
                .until(
                        "the home switch opens, or a homed piston has reached the end of its travel",
                        (test, entry) -> test.moveHome())
                .exitEnforcesDeadline(JOG_DEADLINE, JOG_FAULT)
                .onExit((test, last) -> test.passMotion())
                .then(PARK);

        table.state(PARK, SELFTEST)
                .opens(VARIABLE, REFERENCE)
                .until(
                        "the piston is " + number(Positioner.PARK_TURNS) + " turns from home",
                        (test, entry) -> test.positioner::isParked)
                .during((test, sample) -> test.positioner.approachPark())
                .faultsAfter(
                        "the time for " + number(Positioner.PARKING_TRAVELS) + " travels, plus "
                                + seconds(Positioner.PARKING_MARGIN_S),
                        (test, entry) -> past(test.positioner.parkingTimeoutS()),
                        "encoder",
                        Positioner.NOT_PARKED)
                .onExit((test, last) -> test.positioner.standStill())
                .then(SHUT);

        table.state(SHUT, SELFTEST).endsAfter(VALVE_WAIT_S).then(COMPRESS);

        table.state(COMPRESS, SELFTEST)
                .until("the piston has moved inward by one turn" + OR_AT_END, PistonSelfTest::compress)
                .exitEnforcesDeadline(JOG_DEADLINE, JOG_FAULT)
                .onExit(PistonSelfTest::judgeDifferentialGauge)
                .then(REOPEN);

        table.state(REOPEN, SELFTEST)
                .opens(VARIABLE, REFERENCE)
                .endsAfter(VALVE_WAIT_S)
                .thenIf("a gas is given", (test, last) -> test.hasGas(), VACUUM_CHECK)
                .thenEnd();

        table.state(VACUUM_CHECK, SELFTEST)
                .opens(VARIABLE, REFERENCE, VACUUM)
                .until(
                        "the pressure has fallen by " + percent(1 / PUMPED_DIVISOR) + ", and by at least "
                                + number(LEAST_PUMPED_PA) + " Pa",
                        (test, entry) -> test.response.watchFall(entry, PistonSelfTest.pumpedPa(entry)))
                .endsAfter(LONGEST_PUMPING_S)
                .onExit(PistonSelfTest::judgePumping)
                .thenEndIf("one volume kept its gas", (test, last) -> test.hasStuckVolume())
                .then(FILL_CHECK);

        table.state(FILL_CHECK, SELFTEST)
                .opens(VARIABLE, REFERENCE)
                .pulses(FILL, VACUUM)
                .until(
                        "the pressure is back at its first value (for an empty rig, " + number(USUAL_FILL_PA)
                                + " Pa or half of max_pressure, whichever is lower), or does not respond to the pulses."
                                + " It is met at once if the vacuum valve failed",
                        PistonSelfTest::refill)
                .exitEnforcesDeadline(seconds(PulsedFill.TIMEOUT_S) + ", judged after each pulse", "")
                .onExit(PistonSelfTest::endRefill)
                .thenEnd();
    });

    private static String number(double value) {
        return Words.digits(value, 6);
    }
}
