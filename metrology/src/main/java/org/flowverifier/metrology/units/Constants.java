package org.flowverifier.metrology.units;

/** Exact physical constants, and the reference conditions of the sccm. */
public final class Constants {
    public static final double GAS_CONSTANT_J_PER_MOL_K = 8.31446261815324;
    public static final double ATMOSPHERE_PA = 101_325;
    public static final double ICE_POINT_K = 273.15;

    /** One cubic centimetre a minute of ideal gas at 273.15 K and 101.325 kPa. */
    public static final double MOL_PER_S_PER_SCCM =
            ATMOSPHERE_PA * 1e-6 / 60 / (GAS_CONSTANT_J_PER_MOL_K * ICE_POINT_K);

    private Constants() {}
}
