"""The water's whole orbit at a point above the bed, where it moves up and down as well as to and fro."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from ..base import Array, Values
from ..waves import airy, stokes
from .cycle import cycle_peak


@dataclass(frozen=True)
class Orbit:
    """u = Σ U_j cos jθ and w = Σ W_j sin jθ in m/s, where θ = kx − ωt is zero under a crest.

    With a `celerity` the acceleration is the total one, and without it the local one of linear theory.
    """

    horizontal: tuple[Values, ...]
    vertical: tuple[Values, ...]
    frequency: Values
    celerity: Values | None = None

    @property
    def peak_velocity(self) -> Values:
        """u under the crest."""
        return sum(self.horizontal[1:], self.horizontal[0])

    def peak(self, load: Callable[..., Values], *parameters: Values) -> Array:
        """The largest `load(orbit, cos θ, sin θ, *parameters)` over the cycle."""
        timing = (self.frequency,) if self.celerity is None else (self.frequency, self.celerity)
        groups = (self.horizontal, self.vertical, timing, parameters)

        # The search picks and converts the values, so they pass through it as one list.
        def flat_load(cos: Values, sin: Values, *values: Values) -> Values:
            rest = iter(values)
            horizontal, vertical, timing, own = (tuple(islice(rest, len(group))) for group in groups)
            return load(Orbit(horizontal, vertical, *timing), cos, sin, *own)

        # Higher harmonics make narrower peaks.
        return cycle_peak(flat_load, list(chain(*groups)), points=max(16, 4 * len(self.horizontal)))

    def peak_speed(self, across: Values, current: Values) -> Array:
        """The largest speed across a pipe, from the share `across` of u, a `current`, and all of w.

        >>> round(float(Orbit((2.0,), (1.5,), 1.0).peak_speed(0.0, 2.0)), 4)
        2.5
        """
        return np.sqrt(self.peak(_speed_squared, across, current))

    def motion(self, cos: Values, sin: Values) -> tuple[Values, Values, Values, Values]:
        """u, w and their accelerations, at the phase with this cosine and sine."""
        u, w = self.horizontal[0] * cos, self.vertical[0] * sin
        du, dw = self.horizontal[0] * sin, self.vertical[0] * -cos
        cos_j, sin_j = cos, sin
        for j in range(1, len(self.horizontal)):
            cos_j, sin_j = cos_j * cos - sin_j * sin, sin_j * cos + cos_j * sin
            u, w = u + self.horizontal[j] * cos_j, w + self.vertical[j] * sin_j
            du, dw = du + self.horizontal[j] * ((j + 1) * sin_j), dw - self.vertical[j] * ((j + 1) * cos_j)
        du, dw = self.frequency * du, self.frequency * dw
        if self.celerity is None:
            return u, w, du, dw
        # In a steady wave without vorticity, every derivative in space follows from one in time.
        along, up = 1 - u / self.celerity, w / self.celerity
        return u, w, along * du - up * dw, along * dw + up * du


def _speed_squared(orbit: Orbit, cos: Values, sin: Values, across: Values, current: Values) -> Values:
    u, w, _, _ = orbit.motion(cos, sin)
    return np.square(across * u + current) + w * w


def linear_orbit(
    height: Values, period: Values, wave_number: Values, depth: Values, elevation: Values
) -> Orbit:
    """Airy's orbit `elevation` m above the bed: πH/T times cosh kz or sinh kz, over sinh kd.

    USBR (1972), eqs. 7.5 and 7.6.
    H and d are in m, T in s and k in 1/m. For an Ursell number up to 26.

    >>> orbit = linear_orbit(2.0, 10.0, 0.05, 20.0, 10.0)
    >>> round(float(orbit.horizontal[0]), 4), round(float(orbit.vertical[0]), 4)
    (0.6029, 0.2786)
    """
    speed = airy.velocity_amplitude(height, period, wave_number, depth, elevation)
    return Orbit((speed,), (speed * np.tanh(wave_number * elevation),), 2 * np.pi / period)


def stokes_orbit(
    height: Values, period: Values, wave_number: Values, depth: Values, elevation: Values
) -> Orbit:
    """The same to second order, where each harmonic j has W_j = U_j tanh jkz.

    Units, range and source are those of `stokes.harmonics`.
    """
    first, second = stokes.harmonics(height, period, wave_number, depth, elevation)
    vertical = first * np.tanh(wave_number * elevation), second * np.tanh(2 * wave_number * elevation)
    frequency = 2 * np.pi / period
    return Orbit((first, second), vertical, frequency, frequency / wave_number)
