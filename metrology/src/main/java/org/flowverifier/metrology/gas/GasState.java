package org.flowverifier.metrology.gas;

/**
 * A gas at one temperature and density.
 *
 * @param responsivity N_R = Z T beta / (P kappa_T), which scales the heat of compression; 1 for an ideal gas
 * @param stiffness (dP/drho at constant T) / (R T); 1 for an ideal gas
 */
public record GasState(
        double temperatureK,
        double pressurePa,
        double densityMolPerM3,
        double compressibility,
        double cvJPerMolK,
        double cpJPerMolK,
        double speedOfSoundMPerS,
        double responsivity,
        double stiffness) {

    /** T beta: the relative decrease in density per relative increase in temperature, at constant pressure. */
    public double relativeExpansivity() {
        return responsivity / stiffness;
    }
}
