package org.flowverifier.metrology.units;

import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A unit: its value in SI is {@code scale * reading + offset}. */
public record Unit(Dimension dimension, double scale, double offset) {
    private static final Map<String, Unit> BY_SYMBOL = table();

    public double toSi(double reading) {
        return scale * reading + offset;
    }

    /** Finds a unit by symbol or by name. Letter case matters only where it tells two units apart, as in mPa and MPa. */
    public static Optional<Unit> find(String symbol) {
        // Many keyboards give the ordinal sign in place of the degree sign. NFKC normalizes superscripts and both forms
        // of micro.
        String plain = Normalizer.normalize(symbol.replace('º', '°'), Normalizer.Form.NFKC)
                .replaceAll("[\\s^·*]", "");
        return bySymbol(plain).or(() -> SpeltUnits.find(plain, Unit::bySymbol));
    }

    private static Optional<Unit> bySymbol(String plain) {
        Unit exact = BY_SYMBOL.get(plain);
        if (exact != null) {
            return Optional.of(exact);
        }
        List<Unit> matches = BY_SYMBOL.entrySet().stream()
                .filter(entry -> entry.getKey().equalsIgnoreCase(plain))
                .map(Map.Entry::getValue)
                .distinct()
                .toList();
        return matches.size() == 1 ? Optional.of(matches.get(0)) : Optional.empty();
    }

    /** Every symbol of a dimension that can be typed on any keyboard. */
    public static List<String> symbols(Dimension dimension) {
        return BY_SYMBOL.entrySet().stream()
                .filter(entry -> entry.getValue().dimension == dimension)
                .map(Map.Entry::getKey)
                .filter(symbol -> symbol.chars().allMatch(c -> c < 128))
                .toList();
    }

    private static Map<String, Unit> table() {
        double torr = Constants.ATMOSPHERE_PA / 760;
        double sccm = Constants.MOL_PER_S_PER_SCCM;
        Map<String, Unit> units = new LinkedHashMap<>();
        add(
                units,
                Dimension.PRESSURE,
                "Pa pascal N/m2; mPa; hPa mbar mb mbara millibar; kPa; bar bara; MPa; GPa",
                1,
                1e-3,
                100,
                1e3,
                1e5,
                1e6,
                1e9);
        add(
                units,
                Dimension.PRESSURE,
                "mmHg; Torr; mTorr millitorr micron; atm; psia psi",
                133.322387415,
                torr,
                torr / 1e3,
                Constants.ATMOSPHERE_PA,
                6894.757293168361);
        add(units, Dimension.TEMPERATURE, "K kelvin °K degK; mK", 1, 1e-3);
        for (String symbol : List.of("°C", "degC", "C", "oC", "Celsius")) {
            units.put(symbol, new Unit(Dimension.TEMPERATURE, 1, Constants.ICE_POINT_K));
        }
        for (String symbol : List.of("°F", "degF", "F", "Fahrenheit")) {
            units.put(symbol, new Unit(Dimension.TEMPERATURE, 5.0 / 9, 459.67 * 5 / 9));
        }
        add(units, Dimension.VOLUME, "m3; L dm3; mL cm3 cc; uL μL mm3", 1, 1e-3, 1e-6, 1e-9);
        add(units, Dimension.LENGTH, "m; cm; mm; um μm; in; ft", 1, 1e-2, 1e-3, 1e-6, 0.0254, 0.3048);
        add(
                units,
                Dimension.TIME,
                "s sec secs second seconds sek; ms msec milliseconds millis; us μs; ns; min mins minutes; h hr hrs hours; days",
                1,
                1e-3,
                1e-6,
                1e-9,
                60,
                3600,
                86_400);
        add(
                units,
                Dimension.FLOW,
                "sccm; slm slpm; mol/s; mmol/s; umol/s μmol/s; nmol/s; pmol/s",
                sccm,
                sccm * 1e3,
                1,
                1e-3,
                1e-6,
                1e-9,
                1e-12);
        add(units, Dimension.COMPLIANCE, "m3/Pa; mL/kPa uL/Pa μL/Pa; uL/kPa μL/kPa; mL/bar", 1, 1e-9, 1e-12, 1e-11);
        add(
                units,
                Dimension.VOLUME_FLOW,
                "m3/s; L/s; mL/s; uL/s μL/s; nL/s; mL/min cm3/min cc/min; L/min; L/h",
                1,
                1e-3,
                1e-6,
                1e-9,
                1e-12,
                1e-6 / 60,
                1e-3 / 60,
                1e-3 / 3600);
        add(units, Dimension.MASS, "kg; g; mg", 1, 1e-3, 1e-6);
        add(units, Dimension.DENSITY, "kg/m3; g/cm3 g/mL g/cc kg/L", 1, 1e3);
        add(units, Dimension.MASS_FLOW, "kg/s; g/s; mg/s; g/min; g/h", 1, 1e-3, 1e-6, 1e-3 / 60, 1e-3 / 3600);
        add(units, Dimension.MOLAR_MASS, "kg/mol; g/mol", 1, 1e-3);
        add(units, Dimension.MOLAR_VOLUME, "m3/mol; L/mol; cm3/mol mL/mol", 1, 1e-3, 1e-6);
        add(units, Dimension.MOLAR_HEAT, "J/(molK) J/molK J/mol/K", 1);
        add(units, Dimension.CONDUCTIVITY, "W/(mK) W/mK W/m/K; mW/(mK) mW/mK mW/m/K", 1, 1e-3);
        add(units, Dimension.VISCOSITY, "Pas; poise; mPas cP centipoise; uPas μPas", 1, 0.1, 1e-3, 1e-6);
        add(units, Dimension.RATIO, "%; ppm", 1e-2, 1e-6);
        add(units, Dimension.RESISTANCE, "ohm Ω; kohm kΩ", 1, 1e3);
        add(units, Dimension.VOLTAGE, "V volts; mV", 1, 1e-3);
        add(units, Dimension.FREQUENCY, "Hz; kHz", 1, 1e3);
        add(units, Dimension.WAVENUMBER, "1/m /m m-1 m\u22121 rad/m", 1);
        return units;
    }

    /**
     * Adds several units. Semicolons separate the units, spaces separate the spellings of one unit, and each unit has
     * one scale.
     */
    private static void add(Map<String, Unit> units, Dimension dimension, String symbols, double... scales) {
        String[] groups = symbols.split("; ", -1);
        for (int i = 0; i < groups.length; i++) {
            for (String symbol : groups[i].split(" ", -1)) {
                units.put(symbol, new Unit(dimension, scales[i], 0));
            }
        }
    }
}
