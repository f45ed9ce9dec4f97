package org.flowverifier.realtime.feedback;

/**
 * Detects audio underruns and overruns, which Java's sound API does not report. After one, the loopback is no longer a
 * fixed complex multiple of the signal that was sent.
 */
final class DropoutDetector {
    private static final double LARGEST_DEPARTURE = 0.03;

    /**
     * The weight of each frame in the running estimate of that multiple. It must adapt, because the converters' phase
     * varies slightly with frequency.
     */
    private static final double LEARNING_SHARE = 1e-3;

    private double real;
    private double imaginary;

    void learn(LockIn loopback, LockIn expected) {
        real = 0;
        imaginary = 0;
        blend(loopback, expected, 1);
    }

    double gain() {
        return Math.sqrt(real * real + imaginary * imaginary);
    }

    boolean hasSlipped(LockIn loopback, LockIn expected, double driveAmplitude) {
        double missReal = loopback.real() - (real * expected.real() - imaginary * expected.imaginary());
        double missImaginary = loopback.imaginary() - (real * expected.imaginary() + imaginary * expected.real());
        blend(loopback, expected, LEARNING_SHARE);
        double allowed = LARGEST_DEPARTURE * gain() * Math.max(driveAmplitude, expected.amplitude());
        return !(missReal * missReal + missImaginary * missImaginary < allowed * allowed);
    }

    private void blend(LockIn loopback, LockIn expected, double share) {
        double power = expected.amplitude() * expected.amplitude();
        real += share
                * ((loopback.real() * expected.real() + loopback.imaginary() * expected.imaginary()) / power - real);
        imaginary += share
                * ((loopback.imaginary() * expected.real() - loopback.real() * expected.imaginary()) / power
                        - imaginary);
    }
}
