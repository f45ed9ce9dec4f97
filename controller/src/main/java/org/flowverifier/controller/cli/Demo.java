package org.flowverifier.controller.cli;

import java.util.function.ToDoubleFunction;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.mfc.MfcCalibration;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.metrology.Words;

/** One method's demonstration: its rig, what is asked for, and the truth. */
record Demo(
        String story,
        String config,
        Request.Text request,
        double trueFlow,
        String unit,
        ToDoubleFunction<Result.Flow> measured) {
    static Demo of(Method method) {
        return switch (method) {
            case RATE_OF_RISE ->
                new Demo(
                        "At 4 times real time, it verifies an MFC that is set to 100 sccm of SF6.",
                        """
                    speed = 4
                    [rate_of_rise]
                    volume = "375.55(4) mL"
                    length = "3.66 m"
                    gauge_position = "1.55 m"
                    max_pressure = "120 kPa"
                    """,
                        request(method, "SF6", "100 sccm", "1 %"),
                        100.4,
                        "sccm",
                        Result.Flow::sccm);
            case PISTON ->
                new Demo(
                        "At 150 times real time, a piston holds argon at 857 Pa while a leak of about 45 nL/s drains it.",
                        """
                        speed = 150
                        [piston]
                        diameter = "3.1749(5) mm"
                        pitch = "0.4990(3) mm"
                        dead_volume = "13.4(1) mL"
                        travel = "0.25 mL"
                        oil_volume = "8.2(8) mL"
                        oil_bulk_modulus = "1.4(3) GPa"
                        bellows_compliance = "9.5(5)e-3 mL/kPa"
                        outgassing = "9.6(9)e-16 mol/s"
                        """,
                        request(method, "Ar", "1.55e-11 mol/s", "2 %"),
                        1.56e-11,
                        "mol/s",
                        Result.Flow::molPerS);
            case ACOUSTIC ->
                new Demo(
                        "At 15 times real time, it finds a tank's resonance and follows it while 12 g/s of N2 flows out.",
                        """
                    speed = 15
                    [acoustic]
                    volume = "0.30000(6) m3"
                    radius = "0.25 m"
                    length = "1.5 m"
                    sample_rate = "8 kHz"
                    mode = [{index = 2, wavenumber = "4.1760(4) 1/m"}, {index = 4, wavenumber = "8.3490(8) 1/m"}]
                    """,
                        request(method, "N2", "12 g/s", "2 %"),
                        12.06,
                        "g/s",
                        Result.Flow::gramsPerS);
        };
    }

    static Demo ofWholeMfc() {
        return new Demo(
                "At 40 times real time, it calibrates an Alicat whose hidden gain error is 0.4 %, bow 0.1 % and hysteresis 0.05 %.",
                """
                speed = 40
                [rate_of_rise]
                volume = "375.55(4) mL"
                length = "3.66 m"
                gauge_position = "1.55 m"
                max_pressure = "120 kPa"
                [[mfc]]
                name = "Demo"
                serial = "0001"
                gas = "N2"
                full_scale = "200 sccm"
                tolerance_of_reading = "0.8 %"
                tolerance_of_full_scale = "0.2 %"
                setpoints = "alicat"
                port = "ttyUSB0"
                """,
                Request.Text.of(Method.RATE_OF_RISE.label(), MfcCalibration.TASK, "mfc", "Demo"),
                0,
                "sccm",
                Result.Flow::sccm);
    }

    String fullConfig() {
        return """
                [service]
                id = "demo"
                state_directory = "."
                [mqtt]
                embedded_port = 0
                [simulator]
                """ + "flow = \"" + trueFlow + " " + unit + "\"\n" + config;
    }

    String comparison(Result result) {
        return result.flow() == null
                ? ""
                : Words.format(
                        "\nThe true flow in the simulation, which the controller cannot see, is %s %s.\nThe result is %+.4f %% from it.\n",
                        Words.digits(trueFlow, 6), unit, 100 * (measured.applyAsDouble(result.flow()) / trueFlow - 1));
    }

    private static Request.Text request(Method method, String gas, String nominal, String tolerance) {
        return Request.Text.of(method.label(), Request.MEASURE, "gas", gas, "nominal", nominal, "tolerance", tolerance);
    }
}
