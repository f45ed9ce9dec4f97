package org.flowverifier.controller.acoustic;

import static org.flowverifier.controller.acoustic.TankSelfTest.STEP_SHARE;
import static org.flowverifier.controller.procedure.internal.SelfTestSequence.Stage.SELFTEST;
import static org.flowverifier.controller.procedure.internal.State.percent;
import static org.flowverifier.controller.procedure.internal.ValveResponseCheck.NOISE_MEASUREMENT_S;
import static org.flowverifier.controller.procedure.internal.ValveResponseCheck.describeRise;

import org.flowverifier.controller.procedure.internal.StateTable;
import org.flowverifier.drivers.Valve;

/** The sequence of the tank's self-test, after its ring-down. {@link TankSelfTest} judges what each state finds. */
enum TankSelfTestState {
    WAIT_FOR_CARD,
    MEASURE_NOISE,
    OUTLET_CHECK,
    FILL_CHECK;

    /** With the noise measurement that follows, this outlasts the 5 s after which the loop faults on a silent card. */
    private static final double CARD_WAIT_S = 3;
    /** Even a small flow moves the pressure clear of its noise within this time. */
    private static final double VALVE_TIMEOUT_S = 20;

    static final StateTable<TankSelfTestState, TankSelfTest> TABLE = StateTable.of(table -> {
        table.start(WAIT_FOR_CARD);

        table.state(WAIT_FOR_CARD, SELFTEST)
                .onEntry(TankSelfTest::begin)
                .endsAfter(CARD_WAIT_S)
                .then(MEASURE_NOISE);

        table.state(MEASURE_NOISE, SELFTEST)
                .onEntry((test, entry) -> test.response.watchNoise(entry))
                .during((test, sample) -> test.response.addNoise(sample))
                .endsAfter(NOISE_MEASUREMENT_S)
                .onExit((test, last) -> test.response.addNoise(last))
                .onExit((test, last) -> test.passSoundCard())
                .thenIf("a gas is given", (test, last) -> test.hasGas(), OUTLET_CHECK)
                .thenEnd();

        table.state(OUTLET_CHECK, SELFTEST)
                .opens(Valve.OUTLET)
                .until(
                        "the pressure has fallen by one step, which is " + percent(STEP_SHARE)
                                + " of the first reading or of min_pressure, whichever is higher",
                        (test, entry) -> test.response.watchFall(entry, test.stepPa()))
                .endsAfter(VALVE_TIMEOUT_S)
                .onExit(TankSelfTest::judgeOutlet)
                .thenIf("fill_pressure is set", (test, last) -> test.hasFillPressure(), FILL_CHECK)
                .thenEnd();

        table.state(FILL_CHECK, SELFTEST)
                .opens(Valve.FILL)
                .until(describeRise("one step"), (test, entry) -> test.response.watchRise(entry, test.stepPa()))
                .endsAfter(VALVE_TIMEOUT_S)
                .onExit(TankSelfTest::judgeFill)
                .thenEnd();
    });
}
