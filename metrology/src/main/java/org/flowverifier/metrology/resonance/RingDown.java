package org.flowverifier.metrology.resonance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathUtils;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/**
 * The fit of a free decay. With no drive, the mode rings at its natural frequency, whatever the phase of the feedback.
 *
 * @param middleS the midpoint of the fitted decay, which is the time at which the resonance's frequency applies
 */
public record RingDown(Resonance resonance, double middleS, double driftHzPerS) {
    private static final int MIN_POINTS = 16;
    private static final double END_SHARE = 0.2;
    private static final double MIN_FALL = 0.03;

    /** Fits a record in which the end of the drive is not marked. The filter's settling time is skipped. */
    public static RingDown find(Baseband microphone, double settlingS) {
        double[] sizes = microphone.sizes();
        int loud = lastAbove(sizes, 0.9 * StatUtils.max(sizes));
        return of(microphone, loud + (int) (settlingS / microphone.stepS()));
    }

    /** Fits the decay that follows the end of the drive, as seen in the loopback channel. */
    public static RingDown after(Baseband microphone, Baseband loopback, double settlingS) {
        double[] sizes = loopback.sizes();
        return of(microphone, lastAbove(sizes, 0.5 * StatUtils.max(sizes)) + (int) (settlingS / microphone.stepS()));
    }

    public double frequencyHzAt(double timeS) {
        return resonance.frequencyHz().value() + driftHzPerS * (timeS - middleS);
    }

    /**
     * The complex ratio of microphone to loopback at resonance. Its argument is the phase shift of the transducers. The
     * mode's amplitude z obeys dz/dt = pole z + 2 pi g gain x, where x is the drive. This equation is summed from a
     * time before the drive starts to a time after it stops.
     */
    public Complex gain(Baseband microphone, Baseband loopback, double fromS) {
        double decayPerS = 2 * Math.PI * resonance.halfWidthHz().value();
        int from = (int) (fromS / microphone.stepS());
        int to = (int) (middleS / microphone.stepS());
        Complex forced = Complex.ZERO;
        double drive = 0;
        for (int i = from; i < to; i++) {
            Complex mean = microphone
                    .values()
                    .get(i)
                    .add(microphone.values().get(i + 1))
                    .divide(2);
            var pole = new Complex(
                    -decayPerS, 2 * Math.PI * (frequencyHzAt((i + 0.5) * microphone.stepS()) - microphone.centreHz()));
            Complex force = microphone
                    .values()
                    .get(i + 1)
                    .subtract(microphone.values().get(i))
                    .divide(microphone.stepS())
                    .subtract(pole.multiply(mean));
            // Each sample is weighted by the drive, so that silent intervals add no noise.
            Complex x =
                    loopback.values().get(i).add(loopback.values().get(i + 1)).divide(2);
            forced = forced.add(force.multiply(x.conjugate()));
            drive += x.abs() * x.abs();
        }
        return forced.divide(decayPerS * drive);
    }

    private static RingDown of(Baseband heard, int from) {
        double[] sizes = heard.sizes();
        int to = Math.max(0, from);
        while (to < sizes.length && sizes[to] > END_SHARE * sizes[Math.max(0, from)]) {
            to++;
        }
        if (from < 0 || to - from < MIN_POINTS) {
            throw noDecay();
        }
        Baseband microphone = HumRemover.subtractTone(heard, from, to);
        sizes = microphone.sizes();
        double middleS = (from + to - 1) / 2.0 * microphone.stepS();
        double[] timesS = IntStream.range(from, to)
                .mapToDouble(i -> i * microphone.stepS() - middleS)
                .toArray();
        double[] turns = new double[timesS.length];
        double angle = 0;
        for (int i = 0; i < turns.length; i++) {
            angle = MathUtils.normalizeAngle(microphone.values().get(from + i).getArgument(), angle);
            turns[i] = angle / (2 * Math.PI);
        }
        Estimate halfWidthHz = LineFit.correlated(
                        timesS, Arrays.stream(sizes, from, to).map(Math::log).toArray())
                .slope()
                .times(-1 / (2 * Math.PI));
        if (!(halfWidthHz.value() > 10 * halfWidthHz.standardUncertainty()
                && sizes[to - 1] < (1 - MIN_FALL) * sizes[from])) {
            throw noDecay();
        }
        double curve = CurveFit.fit(new PolynomialFunction.Parametric(), timesS, turns, 0, 0, 0)
                .get(2)
                .value();
        Arrays.setAll(turns, i -> turns[i] - curve * timesS[i] * timesS[i]);
        Estimate offsetHz = LineFit.correlated(timesS, turns).slope();
        var frequencyHz = new Estimate(
                microphone.centreHz() + offsetHz.value(), offsetHz.standardUncertainty(), offsetHz.degreesOfFreedom());
        return new RingDown(new Resonance(frequencyHz, halfWidthHz), middleS, 2 * curve);
    }

    private static int lastAbove(double[] sizes, double level) {
        return IntStream.range(0, sizes.length)
                .filter(i -> sizes[i] > level)
                .max()
                .orElseThrow(RingDown::noDecay);
    }

    private static InputException noDecay() {
        return new InputException(
                "The sound does not die away as a resonance does. Check for hum or noise, and that the drive stops well before the record ends.");
    }
}
