package org.flowverifier.metrology.gas;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.flowverifier.metrology.uncertainty.CurveFit;
import org.flowverifier.metrology.uncertainty.Estimate;

/**
 * A pure gas modelled from its constants. Corresponding states give each property's dependence on temperature, and a
 * measured value, if there is one, sets its magnitude.
 */
final class EstimatedModel extends VirialModel {
    private static final double ROOM_K = 300;
    private static final Range RANGE = new Range(200, 450, 360, 20e6);
    private static final double ESTIMATED_CONDUCTIVITY_SHARE = 0.15;
    private static final double ESTIMATED_CP_SHARE = 0.4;
    /**
     * The minimum uncertainty of B, as a fraction of R Tc / Pc. It is needed because B passes through zero and its
     * error does not.
     */
    private static final double MIN_VIRIAL_SHARE = 0.01;

    private static final double MEASURED_REACH_K = 15;

    private final GasConstants known;
    private final CriticalPoint critical;
    private final PolynomialFunction secondCorrection;
    private final PolynomialFunction third;
    private final DoubleSummaryStatistics measuredK;

    EstimatedModel(GasConstants known) {
        this.known = known;
        critical = known.criticalPoint();
        measuredK = known.virials().stream()
                .mapToDouble(GasConstants.Virial::temperatureK)
                .summaryStatistics();
        secondCorrection =
                fitted(virial -> virial.secondM3PerMol() - critical.secondVirialM3PerMol(virial.temperatureK()));
        third = fitted(GasConstants.Virial::thirdM6PerMol2);
    }

    @Override
    double secondM3PerMol(double temperatureK) {
        return critical.secondVirialM3PerMol(temperatureK) + secondCorrection.value(ROOM_K / temperatureK - 1);
    }

    @Override
    double secondUncertaintyM3PerMol(double temperatureK) {
        double ownM3PerMol = known.virialShare() * secondM3PerMol(temperatureK);
        return isMeasuredAt(temperatureK)
                ? Math.abs(ownM3PerMol)
                : Math.hypot(
                        Math.max(known.virialShare(), 0.08) * secondM3PerMol(temperatureK),
                        MIN_VIRIAL_SHARE * critical.volumeM3PerMol());
    }

    @Override
    double thirdM6PerMol2(double temperatureK) {
        return third.value(ROOM_K / temperatureK - 1);
    }

    /**
     * If no heat capacity is given, it is estimated from the molar mass, since a heavier molecule has more vibrational
     * modes.
     */
    @Override
    double idealCpJPerMolK(double temperatureK) {
        double warmerK = temperatureK - ROOM_K;
        return known.cpJPerMolK().map(Estimate::value).orElse(29 + 500 * molarMassKgPerMol())
                + warmerK
                        * (known.cpSlopes().get(0) + warmerK * known.cpSlopes().get(1));
    }

    @Override
    public double molarMassKgPerMol() {
        return known.molarMassKgPerMol();
    }

    @Override
    public Range range() {
        return RANGE;
    }

    @Override
    public CriticalPoint criticalPoint() {
        return critical;
    }

    /**
     * The logarithm of the vapour pressure is taken as linear in 1/T, between the critical point and the one known
     * point.
     */
    @Override
    public double saturationPressurePa(double temperatureK) {
        double criticalK = critical.temperatureK();
        return temperatureK >= criticalK
                ? Double.POSITIVE_INFINITY
                : known.boiling()
                        .filter(point -> point.temperatureK() < 0.99 * criticalK)
                        .map(point -> critical.pressurePa()
                                * Math.pow(
                                        point.pressurePa() / critical.pressurePa(),
                                        (criticalK / temperatureK - 1) / (criticalK / point.temperatureK() - 1)))
                        .orElseGet(() -> critical.vapourPressurePa(temperatureK));
    }

    @Override
    public double conductivityWPerMK(double pressurePa, double temperatureK) {
        return eucken(temperatureK)
                * known.conductivityWPerMK()
                        .map(given -> given.value() / eucken(ROOM_K))
                        .orElse(1.0);
    }

    @Override
    public double viscosityPaS(double pressurePa, double temperatureK) {
        return critical.viscosityPaS(molarMassKgPerMol(), temperatureK)
                * known.viscosityPaS()
                        .map(given -> given / critical.viscosityPaS(molarMassKgPerMol(), ROOM_K))
                        .orElse(1.0);
    }

    @Override
    public double conductivityUncertainty() {
        return known.conductivityWPerMK()
                .map(Estimate::relativeUncertainty)
                .orElse(Math.hypot(ESTIMATED_CONDUCTIVITY_SHARE, heatCapacityUncertainty()));
    }

    @Override
    public double heatCapacityUncertainty() {
        return known.cpJPerMolK().map(Estimate::relativeUncertainty).orElse(ESTIMATED_CP_SHARE);
    }

    @Override
    public List<String> caveats(GasState state) {
        String estimated = Stream.of(
                        isMeasuredAt(state.temperatureK()) ? "" : "non-ideality",
                        known.cpJPerMolK().isPresent() ? "" : "heat capacity",
                        known.conductivityWPerMK().isPresent() ? "" : "conductivity",
                        known.viscosityPaS().isPresent() ? "" : "viscosity")
                .filter(name -> !name.isEmpty())
                .collect(Collectors.joining(", "));
        return estimated.isEmpty()
                ? List.of()
                : List.of("these are estimated, which widens the uncertainty: " + estimated);
    }

    private boolean isMeasuredAt(double temperatureK) {
        return temperatureK > measuredK.getMin() - MEASURED_REACH_K
                && temperatureK < measuredK.getMax() + MEASURED_REACH_K;
    }

    /** The modified Eucken relation. */
    private double eucken(double temperatureK) {
        return viscosityPaS(0, temperatureK)
                / molarMassKgPerMol()
                * (1.32 * (idealCpJPerMolK(temperatureK) - GAS_CONSTANT) + 1.77 * GAS_CONSTANT);
    }

    /** Fits a polynomial in 300 K / T - 1, with fewer terms when there are fewer measurements. */
    private PolynomialFunction fitted(ToDoubleFunction<GasConstants.Virial> value) {
        List<GasConstants.Virial> rows = known.virials();
        double[] values = rows.stream().mapToDouble(value).toArray();
        int terms = Math.min(3, rows.size());
        return new PolynomialFunction(
                terms < 2
                        ? Arrays.copyOf(values, 1)
                        : CurveFit.fit(
                                        new PolynomialFunction.Parametric(),
                                        rows.stream()
                                                .mapToDouble(row -> ROOM_K / row.temperatureK() - 1)
                                                .toArray(),
                                        values,
                                        new double[terms])
                                .stream()
                                .mapToDouble(Estimate::value)
                                .toArray());
    }
}
