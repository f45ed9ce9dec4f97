package org.flowverifier.controller.loop;

/** Makes readings, which otherwise only the control loop can. */
public final class Samples {
    private Samples() {}

    public static Sample at(double timeS, double pressurePa) {
        var sample = new Sample();
        sample.timeS = timeS;
        sample.pressurePa = pressurePa;
        return sample;
    }
}
