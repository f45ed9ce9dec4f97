package org.flowverifier.controller.campaign;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flowverifier.controller.Rigs;
import org.flowverifier.controller.piston.internal.PistonOptions;
import org.flowverifier.controller.result.Request;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Constants;

/**
 * A healthy rig, and a run that it can make.
 *
 * @param ratePaPerS how fast the flow alone would move the pressure
 * @param lengthS about how long the run takes
 * @param purges whether the vessel held another gas
 */
record Setup(
        Rig rig,
        String configText,
        Request.Text request,
        double flowMolPerS,
        double ratePaPerS,
        double lengthS,
        List<String> valves,
        boolean purges) {
    private static final double JOULES_PER_MOL = Constants.GAS_CONSTANT_J_PER_MOL_K * 298.15;

    static Setup draw(SeededRandom random) {
        return switch (Rig.draw(random)) {
            case TUBE -> tube(random);
            case CHAMBER -> chamber(random);
            case PISTON -> piston(random);
            case TANK -> tank(random);
        };
    }

    /** The pressure at which a piston works. */
    double pistonPa() {
        Matcher pressure = Pattern.compile("start_pressure = '([\\d.]+) Pa'").matcher(configText);
        return PistonOptions.of(request.parse())
                .fillPressurePa()
                .orElseGet(() -> Double.parseDouble(
                        pressure.results().findFirst().orElseThrow().group(1)));
    }

    /** The same piston with one more key in its section, and a run that is longer by this time. */
    Setup withPistonKey(String line, double longerS) {
        return new Setup(
                rig,
                configText.replace("[piston]\n", "[piston]\n" + line + "\n"),
                request,
                flowMolPerS,
                ratePaPerS,
                lengthS + longerS,
                valves,
                purges);
    }

    private static Setup tube(SeededRandom random) {
        String gas = random.oneOf(List.of("N2", "NH3", "Ar", "He", "CO2", "SF6"));
        double sccm = random.decades(5, List.of("CO2", "SF6").contains(gas) ? 150 : 1000);
        double molPerS = sccm * Constants.MOL_PER_S_PER_SCCM;
        boolean partitioned = random.chance(0.25);
        boolean whole = partitioned && random.chance(0.5);
        double ratePaPerS = molPerS * JOULES_PER_MOL / (whole ? 1126.65e-6 : 375.55e-6);
        // Half of the fills run into the pressure limit.
        double maxPa = random.chance(0.5) ? 120e3 : Math.max(2500, ratePaPerS * random.between(5, 9));
        boolean purges = maxPa > 100e3 && random.chance(0.1);
        String config = Words.format(
                "[rate_of_rise]\nvolume = %s\nlength = %s\nmax_pressure = '%.0f Pa'\n",
                partitioned ? "['375.55(4) mL', '1126.65(12) mL']" : "'375.55(4) mL'",
                partitioned ? "['3.66 m', '10.98 m']" : "'3.66 m'",
                maxPa);
        Request.Text request = request("rate-of-rise", gas)
                .with(
                        "nominal",
                                random.chance(0.15)
                                        ? null
                                        : Words.format("%.3f sccm", sccm * random.between(0.99, 1.01)),
                        "duration", random.chance(0.5) ? null : "4 s",
                        "partition", !partitioned ? null : whole ? "open" : "shut");
        return new Setup(
                Rig.TUBE,
                config,
                request,
                molPerS,
                ratePaPerS,
                ((purges ? 70 : 0) + 17) * (partitioned ? 1.7 : 1) + 3000 / ratePaPerS / 4,
                partitioned
                        ? List.of("inlet", "bypass", "vacuum", "purge", "partition", "partition")
                        : List.of("inlet", "bypass", "vacuum", "purge"),
                purges);
    }

    private static Setup chamber(SeededRandom random) {
        double sccm = random.decades(400, 1500);
        double molPerS = sccm * Constants.MOL_PER_S_PER_SCCM;
        String config = "[rate_of_rise]\nvessel = 'chamber'\nvolume = '2.8300(6) L'\nmax_pressure = '13.3 kPa'\n"
                + (random.chance(0.25) ? "temperature_rise = 'zhang-2.83L'\n" : "");
        Request.Text request = request(
                        "rate-of-rise", config.contains("zhang") ? "N2" : random.oneOf(List.of("N2", "Ar", "He")))
                .with("nominal", Words.format("%.3f sccm", sccm), "duration", "4 s");
        return new Setup(
                Rig.CHAMBER,
                config,
                request,
                molPerS,
                molPerS * JOULES_PER_MOL / 2.83e-3,
                48,
                List.of("inlet", "bypass", "vacuum", "purge"),
                false);
    }

    private static Setup piston(SeededRandom random) {
        double pressurePa = random.decades(300, 100e3);
        double m3PerS = random.decades(250e-12, 900e-12);
        boolean fills = random.chance(0.15);
        String config = Rigs.PISTON
                + (fills ? Words.format("max_pressure = '%.0f Pa'\n", Math.max(2000, 1.1 * pressurePa)) : "")
                + Words.format("[simulator]\nstart_pressure = '%.1f Pa'\n", fills ? 100 : pressurePa);
        Request.Text request = request("piston", random.oneOf(List.of("N2", "Ar", "He")))
                .with("duration", "60 s", "fill-pressure", fills ? Words.format("%.1f Pa", pressurePa) : null);
        return new Setup(
                Rig.PISTON,
                config,
                request,
                pressurePa * m3PerS / JOULES_PER_MOL,
                pressurePa * m3PerS / 13.6e-6,
                fills ? 290 : 140,
                List.of("variable", "reference", "fill", "vacuum"),
                false);
    }

    private static Setup tank(SeededRandom random) {
        double molPerS = random.decades(0.1, 3);
        double ratePaPerS = 1.4 * molPerS * JOULES_PER_MOL / 0.3;
        boolean fills = random.chance(0.1);
        // Some blow-downs run into the least pressure.
        double minPa =
                !fills && random.chance(0.4) ? Math.min(1.26e6, 1.3e6 - ratePaPerS * random.between(14, 18)) : 300e3;
        String config = Words.format("""
        [acoustic]
        volume = '0.30000(6) m3'
        radius = '0.25 m'
        length = '1.5 m'
        sample_rate = '4 kHz'
        mode = [{index = 4, wavenumber = '8.3490(8) 1/m'}]
        min_pressure = '%.0f Pa'
        max_pressure = '1.55 MPa'
        """, minPa) + (fills ? "fill_pressure = '1.46 MPa'\n" : "");
        return new Setup(
                Rig.TANK,
                config,
                request("acoustic", random.oneOf(List.of("N2", "Ar"))).with("duration", "15 s"),
                molPerS,
                ratePaPerS,
                fills ? 105 : 68,
                List.of("outlet", "outlet", "fill"),
                false);
    }

    private static Request.Text request(String method, String gas) {
        return Request.Text.of(method, Request.MEASURE, "gas", gas);
    }
}
