package org.flowverifier.controller.rateofrise;

import static org.flowverifier.controller.procedure.internal.SelfTestSequence.Stage.SELFTEST;
import static org.flowverifier.controller.procedure.internal.State.number;
import static org.flowverifier.controller.procedure.internal.State.percent;
import static org.flowverifier.controller.procedure.internal.ValveResponseCheck.NOISE_MEASUREMENT_S;
import static org.flowverifier.controller.procedure.internal.ValveResponseCheck.describeRise;
import static org.flowverifier.controller.rateofrise.SequenceContext.FITTED;
import static org.flowverifier.controller.rateofrise.VesselSelfTest.COMPLETE_SHARE;
import static org.flowverifier.controller.rateofrise.VesselSelfTest.LEAST_FALL_PA;
import static org.flowverifier.controller.rateofrise.VesselSelfTest.STEP_SHARE;
import static org.flowverifier.drivers.Valve.BYPASS;
import static org.flowverifier.drivers.Valve.EXPANSION;
import static org.flowverifier.drivers.Valve.INLET;
import static org.flowverifier.drivers.Valve.PARTITION;
import static org.flowverifier.drivers.Valve.PURGE;
import static org.flowverifier.drivers.Valve.VACUUM;

import org.flowverifier.controller.procedure.internal.State;
import org.flowverifier.controller.procedure.internal.StateTable;
import org.flowverifier.drivers.Valve;

/** The sequence of a vessel's self-test. {@link VesselSelfTest} judges what each state finds. */
enum VesselSelfTestState {
    SEAL_CHECK,
    EVACUATE,
    PURGE_CHECK,
    CHARGE_FOR_PARTITION,
    SETTLE_FOR_PARTITION,
    PARTITION_CHECK,
    CHARGE_FOR_EXPANSION,
    SETTLE_FOR_EXPANSION,
    EXPANSION_CHECK,
    VACUUM_CHECK,
    REWARM,
    OPEN_INLET,
    INLET_CHECK,
    PUMP_OUT;

    /** A working valve moves the pressure well within this time. */
    private static final double LONGEST_S = 10;
    /** The gas settles for this long before a side volume is opened. */
    private static final double SETTLING_S = 3;
    /** A side volume reaches the vessel's pressure within this time. */
    private static final double EQUALISING_S = 2;
    /** A burst from the MFC's line comes within this time of opening the inlet. */
    private static final double BURST_S = 1;

    private static final String GAS_GIVEN = "`--gas` is given";
    private static final String HAS_REFERENCE = "a reference volume is fitted";
    private static final String RISEN = describeRise(percent(STEP_SHARE) + " of the limit");
    private static final String AT_LEAST = number(LEAST_FALL_PA) + " Pa";

    static final StateTable<VesselSelfTestState, VesselSelfTest> TABLE = StateTable.of(table -> {
        table.start(SEAL_CHECK);

        // The bypass stays shut, since it would pump the vessel through an inlet that is stuck open.
        table.state(SEAL_CHECK, SELFTEST)
                .onEntry(VesselSelfTest::begin)
                .onEntry((test, entry) -> test.response.watchNoise(entry))
                .during((test, sample) -> test.response.addNoise(sample))
                .endsAfter(NOISE_MEASUREMENT_S)
                .onExit((test, last) -> test.response.addNoise(last))
                .onExit(VesselSelfTest::judgeSeal)
                .thenEndIf("the shut vessel's pressure rose", (test, last) -> test.isLeaking())
                .then(EVACUATE);

        pumping(table, EVACUATE).endsAfter(LONGEST_S).then(PURGE_CHECK);

        charge(table, PURGE_CHECK)
                .onExit(VesselSelfTest::judgePurge)
                .thenIf("a partition is fitted", (test, last) -> test.has(PARTITION), CHARGE_FOR_PARTITION)
                .thenIf(HAS_REFERENCE, (test, last) -> test.has(EXPANSION), CHARGE_FOR_EXPANSION)
                .then(VACUUM_CHECK);

        charge(table, CHARGE_FOR_PARTITION).then(SETTLE_FOR_PARTITION);
        bypassing(table, SETTLE_FOR_PARTITION).endsAfter(SETTLING_S).then(PARTITION_CHECK);
        sideVolumeCheck(table, PARTITION_CHECK, PARTITION)
                .thenIf(HAS_REFERENCE, (test, last) -> test.has(EXPANSION), CHARGE_FOR_EXPANSION)
                .then(VACUUM_CHECK);

        charge(table, CHARGE_FOR_EXPANSION).then(SETTLE_FOR_EXPANSION);
        bypassing(table, SETTLE_FOR_EXPANSION).endsAfter(SETTLING_S).then(EXPANSION_CHECK);
        sideVolumeCheck(table, EXPANSION_CHECK, EXPANSION).then(VACUUM_CHECK);

        pumping(table, VACUUM_CHECK)
                .until(
                        "the pressure has fallen by " + percent(COMPLETE_SHARE) + " of its value, or of " + AT_LEAST
                                + " if that is more",
                        (test, entry) -> test.response.watchFall(
                                entry, COMPLETE_SHARE * Math.max(LEAST_FALL_PA, entry.pressurePa())))
                .endsAfter(LONGEST_S)
                .onExit(VesselSelfTest::judgeVacuum)
                .thenIf("a gas is given", (test, last) -> test.hasGas(), REWARM)
                .thenEnd();

        // The gas has cooled under the pump, and its warming would be mistaken for a flow.
        table.state(REWARM, SELFTEST).opens(BYPASS).endsAfter(LONGEST_S).then(OPEN_INLET);

        table.state(OPEN_INLET, SELFTEST)
                .opens(INLET)
                .until(RISEN, VesselSelfTest::watchStep)
                .endsAfter(BURST_S)
                .onExit(VesselSelfTest::noteOpeningRate)
                .then(INLET_CHECK);

        table.state(INLET_CHECK, SELFTEST)
                .opens(INLET)
                .until(RISEN, VesselSelfTest::watchStep)
                .endsAfter(LONGEST_S)
                .onExit(VesselSelfTest::judgeInletAndBypass)
                .then(PUMP_OUT);

        pumping(table, PUMP_OUT)
                .until(
                        "the pressure has fallen to base pressure, and by at least " + AT_LEAST,
                        (test, entry) -> test.response.watchFall(
                                entry, Math.max(LEAST_FALL_PA, entry.pressurePa() - test.basePa())))
                .endsAfter(LONGEST_S)
                .thenEnd();
    });

    /** A state that lets in one step of purge gas. */
    private static State<VesselSelfTestState, VesselSelfTest> charge(
            StateTable<VesselSelfTestState, VesselSelfTest> table, VesselSelfTestState name) {
        return bypassing(table, name)
                .opens(PURGE)
                .until(RISEN, VesselSelfTest::watchStep)
                .endsAfter(LONGEST_S)
                .onExit(VesselSelfTest::noteCharge);
    }

    /** A state that lets the charge expand into the evacuated volume behind a valve. */
    private static State<VesselSelfTestState, VesselSelfTest> sideVolumeCheck(
            StateTable<VesselSelfTestState, VesselSelfTest> table, VesselSelfTestState name, Valve valve) {
        return bypassing(table, name)
                .opens(valve)
                .until(
                        "the pressure has fallen by as much as the limit",
                        (test, entry) -> test.response.watchFall(entry, test.limitPa()))
                .endsAfter(EQUALISING_S)
                .onExit((test, last) -> test.judgeSideVolume(valve, last));
    }

    /** A state that pumps the vessel and its side volumes. */
    private static State<VesselSelfTestState, VesselSelfTest> pumping(
            StateTable<VesselSelfTestState, VesselSelfTest> table, VesselSelfTestState name) {
        return bypassing(table, name)
                .opens(VACUUM)
                .opensIf(FITTED, test -> test.has(PARTITION), PARTITION)
                .opensIf(FITTED, test -> test.has(EXPANSION), EXPANSION);
    }

    /** A state in which the inlet is shut, so that the MFC must flow to the pump if a gas is connected. */
    private static State<VesselSelfTestState, VesselSelfTest> bypassing(
            StateTable<VesselSelfTestState, VesselSelfTest> table, VesselSelfTestState name) {
        return table.state(name, SELFTEST).opensIf(GAS_GIVEN, VesselSelfTest::hasGas, BYPASS);
    }
}
