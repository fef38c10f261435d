"""A span's first natural frequency, and the frequency at which it sheds vortices."""

import numpy as np

from ..base import Array, Values

# Of the natural to the shedding frequency, to avoid much deflection: USBR (1972), section 6.
FREQUENCY_RATIO = 5.0

# (βL)² of a uniform beam's first mode, by how its two ends are held.
END_CONDITIONS = {"pinned": np.pi**2, "fixed-pinned": 3.926602**2, "fixed": 4.730041**2}


def shedding_frequency(strouhal: Values, speed: Values, diameter: Values) -> Values:
    """S V/D in Hz, where V is the flow across the pipe.

    V is in m/s and D in m. The Strouhal number S lies from 0.2 to 0.45: USBR (1972), Fig. 6.10.

    >>> shedding_frequency(0.2, 1.0, 0.5)
    0.4
    """
    return strouhal * speed / diameter


def added_mass_coefficient(gap_ratio: Values) -> Array:
    """C_a at a gap e from the bed: 0.68 + 1.6/(1 + 5 e/D), and 1 from e/D = 0.8.

    DNV-RP-F105, second-hand. Its ends are potential flow's 2.29 on the bed and 1 far from it.

    >>> round(float(added_mass_coefficient(0.0)), 2)
    2.28
    """
    return np.asarray(np.maximum(0.68 + 1.6 / (1 + 5 * gap_ratio), 1.0))


def tube_stiffness(modulus: Values, bore: Values, wall: Values) -> Values:
    """EI in N m²: E π (D⁴ − d⁴)/64.

    E is in Pa. The bore d and the wall t are in m, and D = d + 2t.

    >>> round(tube_stiffness(207e9, 0.36, 0.01) / 1e6, 1)
    41.2
    """
    return modulus * np.pi / 64 * ((bore + 2 * wall) ** 4 - bore**4)


def natural_frequency(span: Values, stiffness: Values, mass: Values, ends: str = "pinned") -> Array:
    """(βL)² √(EI/m) / (2π L²) in Hz, for a beam with no axial force or sag.

    `stiffness` is EI in N m², and `mass` in kg/m includes the contents and the added mass.
    The span L is in m. This is the first mode of a uniform Euler–Bernoulli beam.

    >>> round(float(natural_frequency(20.0, 4e7, 400.0)), 3)
    1.242
    """
    return np.asarray(END_CONDITIONS[ends] / (2 * np.pi * span * span) * np.sqrt(stiffness / mass))
