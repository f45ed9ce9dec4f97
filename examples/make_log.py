"""Writes the tutorial's example log. Its readings are calculated from a closed form, not measured.

    python3 make_log.py > nitrogen-fill.csv

A steady flow of nitrogen fills the tube of bench.toml. The amount of gas grows linearly with time, and the pressure follows
from the virial equation. The filling warms the gas a little above the wall, as docs/rate-of-rise.md describes. The readings
have no noise, apart from their rounding.
"""

import math

TRUE_FLOW_SCCM = 50.2
VOLUME_M3 = 375.55e-6
LENGTH_M = 3.66
WALL_CELSIUS = 25.0
START_PRESSURE_PA = 2000
DURATION_S = 60

GAS_CONSTANT_J_PER_MOL_K = 8.314462618
PA_PER_TORR = 101325 / 760
MOL_PER_S_PER_SCCM = 101325 * 1e-6 / (GAS_CONSTANT_J_PER_MOL_K * 273.15) / 60
# Rounded values for nitrogen at 25 °C. Together they change the pressure by under 0.02 %.
CONDUCTIVITY_W_PER_M_K = 0.026
SECOND_VIRIAL_M3_PER_MOL = -5e-6


def main() -> None:
    flow_mol_per_s = TRUE_FLOW_SCCM * MOL_PER_S_PER_SCCM
    warming = flow_mol_per_s * GAS_CONSTANT_J_PER_MOL_K / (8 * math.pi * CONDUCTIVITY_W_PER_M_K * LENGTH_M)
    rt_j_per_mol = GAS_CONSTANT_J_PER_MOL_K * (WALL_CELSIUS + 273.15) / (1 - warming)
    print(f"# Calculated by make_log.py, not measured. The true flow is {TRUE_FLOW_SCCM} sccm of nitrogen.")
    print("Time (s),Pressure (Torr),Wall temperature (degC)")
    for time_s in range(DURATION_S + 1):
        density_mol_per_m3 = START_PRESSURE_PA / rt_j_per_mol + flow_mol_per_s * time_s / VOLUME_M3
        pressure_pa = density_mol_per_m3 * rt_j_per_mol * (1 + SECOND_VIRIAL_M3_PER_MOL * density_mol_per_m3)
        print(f"{time_s},{pressure_pa / PA_PER_TORR:.3f},{WALL_CELSIUS:.2f}")


if __name__ == "__main__":
    main()
