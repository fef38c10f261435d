"""The load on the tethers of a buoyant conduit that is taken as fixed (USBR 1972, sections 6 and 7)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base import Array, ValidRange, Values
from .orbit import Orbit

SLENDER = ValidRange("diameter over wavelength", 0.0, 0.2, "Morison's equation")


def bed_pull_coefficient(gap_ratio: Values) -> Array:
    """C_L toward the bed: 0.6 at no gap and 0.1 at 0.3 D (USBR 1972, Table 6.1), which we join by a decay.

    C_L = 0.6 × 6^(−e/0.3D), where `gap_ratio` is e/D, 0 or more.

    >>> bed_pull_coefficient(np.array([0.0, 0.3])).round(3).tolist()
    [0.6, 0.1]
    """
    return np.asarray(0.6 * np.exp(-np.log(6) / 0.3 * gap_ratio))


@dataclass(frozen=True)
class TetheredConduit:
    """The forces per metre, across the conduit and upward, from the vector form of Morison's equation.

    F = ½ρ C_D D |V| V + ρ C_M (πD²/4) A, where V and A lie in the plane of the section (eq. 7.16c), with
    the net buoyancy upward and ½ρ C_L D V_x² toward the bed.
    Speeds are in m/s, the net buoyancy in N/m and angles in radians. `drag`, `inertia` and `pull` are the
    `force_constants`. It holds for D under a fifth of the wavelength.
    """

    orbit: Orbit
    # The sine of the wave's angle to the axis, and the current's part across it.
    wave_across: Values
    current: Values
    drag: Values
    inertia: Values
    pull: Values
    net_buoyancy: Values

    def force(self, cos: Values, sin: Values) -> tuple[Values, Values]:
        u, w, du, dw = self.orbit.motion(cos, sin)
        across = self.wave_across * u + self.current
        squared = across * across
        drag = self.drag * np.sqrt(squared + w * w)
        return (
            drag * across + self.inertia * (self.wave_across * du),
            drag * w + self.inertia * dw - self.pull * squared + self.net_buoyancy,
        )

    def largest_tension(self, inclination: Values | None = None) -> Array:
        """N per metre of conduit: the resultant, or the more loaded of two legs at an angle to vertical."""
        if inclination is not None:
            return self._peak(_leg, 0.5 / np.sin(inclination), 0.5 / np.cos(inclination))
        return np.sqrt(self._peak(lambda across, up: across * across + up * up))

    def least_tension(self, inclination: Values | None = None) -> Array:
        """N per metre of conduit, negative when slack: the upward force, or the less loaded of two legs."""
        if inclination is not None:
            return -self._peak(_leg, 0.5 / np.sin(inclination), -0.5 / np.cos(inclination))
        return -self._peak(lambda _, up: -up)

    def _peak(self, measure: Callable[..., Values], *weights: Values) -> Array:
        """The largest `measure(across, up, *weights)` over the cycle."""
        own = self.wave_across, self.current, self.drag, self.inertia, self.pull, self.net_buoyancy

        def load(orbit: Orbit, cos: Values, sin: Values, *values: Values) -> Values:
            conduit = TetheredConduit(orbit, *values[: len(own)])
            return measure(*conduit.force(cos, sin), *values[len(own) :])

        return self.orbit.peak(load, *own, *weights)


def _leg(across: Values, up: Values, per_across: Values, per_up: Values) -> Values:
    return np.asarray(per_up * up + per_across * np.abs(across))


def force_constants(
    diameter: Values, density: Values, drag: Values, inertia: Values, lift: Values
) -> tuple[Values, Values, Values]:
    """The source's K_D and K_A (eqs. 7.17 and 7.18), and their like for lift.

    ½ρ C_D D, ρ C_M πD²/4 and ½ρ C_L D, with D in m and ρ in kg/m³.

    >>> [round(constant) for constant in force_constants(30.0, 2.0, 1.0, 2.0, 0.5)]
    [30, 2827, 15]
    """
    half = 0.5 * density * diameter
    return half * drag, half * inertia * (np.pi / 2) * diameter, half * lift
