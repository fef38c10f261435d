"""Density and viscosity of sea water, clear or turbid. Temperatures are in °C and salinities in g/kg."""

import numpy as np

from .base import Array, ValidRange, Values

QUARTZ_DENSITY = 2650.0

DENSITY_TEMPERATURE = ValidRange("water temperature in °C", -2.0, 40.0, "TEOS-10")
DENSITY_SALINITY = ValidRange("salinity in g/kg", 0.0, 42.0, "TEOS-10")


def density(temperature: Values, salinity: Values) -> Array:
    """Density in kg/m³ by TEOS-10, at the surface's pressure.

    Salinity is on the practical scale, which is the parts per thousand of older sources. Each 100 m of
    depth would add 0.04%, and about as much to a liquid in the pipe.
    The temperature is in °C, from −2 to 40, and the salinity from 0 to 42.

    >>> round(float(density(10.0, 35.0)), 2)
    1026.95
    """
    import gsw

    return np.asarray(gsw.rho_t_exact(gsw.SR_from_SP(salinity), temperature, 0.0))


def dynamic_viscosity(temperature: Values, salinity: Values) -> Array:
    """μ in Pa s: μ_w (1 + A S + B S²), within 1.5% from 0 to 180 °C and up to 150 g/kg.

    Sharqawy, Lienhard and Zubair (2010), eqs. 22 and 23, second-hand.
    The temperature is in °C and the salinity in g/kg.

    >>> round(float(dynamic_viscosity(20.0, 0.0)) * 1e3, 3)
    1.002
    """
    pure = 4.2844e-5 + 1 / (0.157 * np.square(temperature + 64.993) - 91.296)
    linear = 1.541 + temperature * (1.998e-2 - 9.52e-5 * temperature)
    quadratic = 7.974 + temperature * (-7.561e-2 + 4.724e-4 * temperature)
    salt = salinity / 1000
    return np.asarray(pure * (1 + salt * (linear + quadratic * salt)))


def turbid_density(
    clear_density: Values, concentration: Values, grain_density: Values = QUARTZ_DENSITY
) -> Values:
    """Density in kg/m³ of water that carries `concentration` kg of sediment in each m³: ρ + c (1 − ρ/ρ_s).

    Densities in kg/m³. It is a balance of volumes, so holds for any c below ρ_s.

    >>> round(turbid_density(1000.0, 168.0))
    1105
    """
    return clear_density + concentration * (1 - clear_density / grain_density)
