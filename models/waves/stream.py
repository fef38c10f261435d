"""The steady wave of finite height on a uniform current: the stream function method.

Coordinates: x runs in the direction of travel, z upward from the mean water level (the bed is at
z = −depth), and a crest passes x = 0 at t = 0.
"""

from dataclasses import dataclass

import numpy as np

from ..base import GRAVITY, Array, ModelError, Values
from .collocation import depth_factors, steady_wave


@dataclass(frozen=True, eq=False)
class StreamWave:
    """A solved wave. Every method takes scalars or arrays that broadcast, in SI."""

    height: float
    period: float
    depth: float
    current: float
    wavelength: float
    # m²/s, of the terms sinh(jk(z + d)) / cosh(jkd) cos(jk(x − ct)) in the stream function.
    coefficients: Array
    # m, at evenly spaced points from the crest to the trough.
    surface: Array

    @property
    def wave_number(self) -> float:
        return 2 * np.pi / self.wavelength

    @property
    def celerity(self) -> float:
        """The speed of the crests over the bed."""
        return self.wavelength / self.period

    @property
    def crest(self) -> float:
        """The height of the crest above the mean level."""
        return float(self.surface[0])

    def elevation(self, x: Values, t: Values = 0.0) -> Array:
        """The height of the surface above the mean level: the streamline through the crest."""
        speed = self.celerity - self.current
        flux = self._series(0.0, self.crest, 0.0)[0] - speed * self.crest
        from_crest = np.arccos(np.cos(self.wave_number * (x - self.celerity * t)))
        z = np.interp(from_crest, np.linspace(0, np.pi, self.surface.size), self.surface)
        for _ in range(4):
            stream, _, u, _ = self._series(x, z, t)
            z = z - (stream - speed * z - flux) / (u - speed)
        return np.asarray(z)

    def potential(self, x: Values, z: Values, t: Values = 0.0) -> Array:
        """The velocity potential, the current's part included."""
        return np.asarray(self.current * x + self._series(x, z, t)[1])

    def velocity(self, x: Values, z: Values, t: Values = 0.0) -> tuple[Array, Array]:
        """The horizontal and the vertical velocity, the current included."""
        _, _, u, w = self._series(x, z, t)
        return u + self.current, w

    def acceleration(self, x: Values, z: Values, t: Values = 0.0) -> tuple[Array, Array]:
        """The total acceleration of the water, horizontal and vertical: local plus convective."""
        k, sinh, cosh, cos, sin = self._terms(x, z, t)
        _, _, u, w = self._series(x, z, t)
        du_dx, du_dz = -(cosh * sin) @ (k * k * self.coefficients), (sinh * cos) @ (k * k * self.coefficients)
        relative = u + self.current - self.celerity
        return relative * du_dx + w * du_dz, relative * du_dz - w * du_dx

    def _terms(self, x: Values, z: Values, t: Values) -> tuple[Array, Array, Array, Array, Array]:
        k = self.wave_number * np.arange(1, self.coefficients.size + 1)
        phase = np.multiply.outer(x - self.celerity * t, k)
        return k, *depth_factors(np.multiply.outer(z, k), k * self.depth), np.cos(phase), np.sin(phase)

    def _series(self, x: Values, z: Values, t: Values) -> tuple[Array, Array, Array, Array]:
        """The wave's own stream function, potential and two velocities."""
        k, sinh, cosh, cos, sin = self._terms(x, z, t)
        b = self.coefficients
        return (sinh * cos) @ b, (cosh * sin) @ b, (cosh * cos) @ (k * b), (sinh * sin) @ (k * b)


def solve(height: float, period: float, depth: float, current: float = 0.0) -> StreamWave:
    """The steady wave of a given height (m) and period (s) in a given depth (m).

    The period is that seen from the bed. `current` (m/s) is the mean Eulerian velocity, positive in the
    direction of travel. Range: d/L₀ from 0.002 upward, and heights to 95% of the highest steady wave. A wave
    that is too high, or that the current blocks, raises ModelError.
    The shoaling-wave thesis, section 4.1, states the problem, and `collocation` solves it.

    >>> wave = solve(height=4.0, period=10.0, depth=8.0)
    >>> round(wave.wavelength, 2), round(wave.crest, 3)
    (92.05, 3.017)
    """
    if not (np.isfinite([height, period, depth, current]).all() and min(height, period, depth) > 0):
        raise ModelError("A stream function wave needs a finite, positive height, period and depth.")
    speed = float(np.sqrt(GRAVITY * depth))
    kd, coefficients, surface = steady_wave(height / depth, period * speed / depth, current / speed)
    return StreamWave(
        height, period, depth, current, 2 * np.pi * depth / kd, coefficients * speed * depth, surface * depth
    )
