package org.flowverifier.metrology.acoustic;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.gas.Gas;
import org.flowverifier.metrology.gas.GasState;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.flowverifier.metrology.uncertainty.LineFit;

/**
 * Calibrates a mode's wavenumber, from a known gas at rest at the wall's temperature. With three or more pressures it
 * also fits the shell's admittance, with as many terms as the readings justify.
 *
 * @param shell the coefficients of the admittance; empty if they were not fitted, in which case the mode's existing
 *     ones were used
 */
public record ModeCalibration(Estimate wavenumberPerM, List<Estimate> shell, List<Double> pressuresPa) {
    private static final int MIN_PRESSURES_FOR_SHELL = 3;
    private static final double SAME_PRESSURE_SHARE = 0.02;
    private static final double SOUND_SPEED_UNCERTAINTY = 5e-5;
    private static final double MEGAPASCAL = 1e6;

    /** With a thermal time constant of ten minutes, gas that drifts this fast is 0.1 K from the wall's temperature. */
    private static final double FASTEST_DRIFT_K_PER_S = 0.1 / 600;

    private record Point(GasState state, double frequencyHz) {}

    /** Each log holds readings at one pressure, or at several pressures in sequence. */
    public static ModeCalibration of(Resonator known, List<TankLog> logs, double thermometerK, double audioClock) {
        List<Point> points =
                logs.stream().flatMap(log -> points(known.gas(), log).stream()).toList();
        if (points.isEmpty()) {
            throw new InputException("There is no reading of the shut tank with a frequency and a wall temperature.");
        }
        List<Double> pressuresPa = new ArrayList<>();
        points.stream().map(point -> point.state.pressurePa()).sorted().forEach(pressurePa -> {
            if (pressuresPa.isEmpty()
                    || pressurePa > (1 + SAME_PRESSURE_SHARE) * pressuresPa.get(pressuresPa.size() - 1)) {
                pressuresPa.add(pressurePa);
            }
        });
        List<Estimate> fit;
        if (pressuresPa.size() < MIN_PRESSURES_FOR_SHELL) {
            double[] wavenumbers = points.stream()
                    .mapToDouble(point -> wavenumber(known, point))
                    .toArray();
            fit = List.of(Estimate.of(
                    StatUtils.mean(wavenumbers), Math.sqrt(StatUtils.variance(wavenumbers) / wavenumbers.length)));
        } else {
            fit = fitShell(known, points, 1);
            for (int terms = 2; terms <= Math.min(3, pressuresPa.size() - 2); terms++) {
                List<Estimate> fuller = fitShell(known, points, terms);
                fit = fuller.get(terms).relativeUncertainty() < 0.25 ? fuller : fit;
            }
        }
        GasState state = points.get(0).state;
        double relative = Math.hypot(
                Math.hypot(thermometerK / (2 * state.temperatureK()), audioClock),
                Math.hypot(SOUND_SPEED_UNCERTAINTY, known.gas().densitySlopeUncertainty(state) / 2));
        Estimate wavenumber = fit.get(0);
        return new ModeCalibration(
                Estimate.of(
                        wavenumber.value(),
                        Math.hypot(wavenumber.standardUncertainty(), relative * wavenumber.value())),
                List.copyOf(fit.subList(1, fit.size())),
                List.copyOf(pressuresPa));
    }

    private static double wavenumber(Resonator resonator, Point point) {
        return 2 * Math.PI * resonator.idealHz(point.state, point.frequencyHz) / point.state.speedOfSoundMPerS();
    }

    /**
     * Returns the wavenumber, followed by the shell's coefficients. The apparent wavenumber, without the shell
     * correction, is linear in all of them.
     */
    private static List<Estimate> fitShell(Resonator known, List<Point> points, int terms) {
        Mode mode = known.mode();
        var rigid = new Resonator(
                known.gas(), known.tank(), new Mode(mode.index(), mode.wavenumberPerM(), mode.portShift(), List.of()));
        var regression = new OLSMultipleLinearRegression();
        regression.newSampleData(
                points.stream().mapToDouble(point -> wavenumber(rigid, point)).toArray(),
                points.stream()
                        .map(point -> IntStream.range(0, terms)
                                .mapToDouble(power -> -wavenumber(rigid, point)
                                        / (1 - mode.portShift())
                                        * rigid.recoilPa(point.state, point.frequencyHz)
                                        / MEGAPASCAL
                                        * Math.pow(point.state.pressurePa() / MEGAPASCAL, power))
                                .toArray())
                        .toArray(double[][]::new));
        double[] values = regression.estimateRegressionParameters();
        double[] errors = regression.estimateRegressionParametersStandardErrors();
        return IntStream.rangeClosed(0, terms)
                .mapToObj(i ->
                        new Estimate(values[i], errors[i], points.size() - terms - 1).times(Math.pow(MEGAPASCAL, -i)))
                .toList();
    }

    private static List<Point> points(Gas gas, TankLog log) {
        List<Point> points = new ArrayList<>();
        double[] timesS = log.timesS();
        double[] pressuresPa = log.pressuresPa();
        int first = 0;
        for (int end = 1; end <= timesS.length; end++) {
            if (end == timesS.length || Math.abs(pressuresPa[end] / pressuresPa[first] - 1) > SAME_PRESSURE_SHARE) {
                points.add(point(gas, log.between(timesS[first], timesS[end - 1])));
                first = end;
            }
        }
        return points;
    }

    private static Point point(Gas gas, TankLog rest) {
        GasState state = gas.at(StatUtils.mean(rest.pressuresPa()), StatUtils.mean(rest.wallsK()));
        double frequencyHz = StatUtils.mean(rest.frequenciesHz());
        if (rest.size() >= GasInventory.FEWEST_POINTS) {
            Estimate drift = LineFit.ordinary(rest.timesS(), rest.frequenciesHz())
                    .slope()
                    .times(2 * state.temperatureK() / frequencyHz);
            if (Math.abs(drift.value()) > FASTEST_DRIFT_K_PER_S + 3 * drift.standardUncertainty()) {
                throw new InputException(Words.format(
                        "At %s kPa the gas's temperature is drifting by %s mK/s, so it is not the wall's. Let the shut tank rest, and try again.",
                        Words.digits(state.pressurePa() / 1e3, 4), Words.digits(1e3 * drift.value(), 2)));
            }
        }
        return new Point(state, frequencyHz);
    }
}
