"""The cross-section: a pipe in a trapezoidal mound, and the rock that the mound is made of."""

from dataclasses import astuple, dataclass

import numpy as np

from ..base import Array, Mask, ModelError, Values
from ..waves.dispersion import BREAKING_DEPTH_RATIO, breaking_height, wave_number

# The least rock between the pipe and a side slope or a shoulder, in diameters.
LEAST_WALL = 0.05


@dataclass(frozen=True)
class Mound:
    """A mound with a pipe on its centre line. Lengths are in m.

    `cover` is the rock over the pipe's crown: −diameter/2 leaves half of the pipe exposed. `bedding` is the
    rock under the pipe, and `side_slope` the run for a unit rise.

    >>> Mound(diameter=1.0, cover=0.5, crest_width=3.0, bedding=0.25, side_slope=2.0).toe
    5.0
    """

    diameter: float
    cover: float
    crest_width: float
    bedding: float
    side_slope: float

    def __post_init__(self) -> None:
        if not np.isfinite(astuple(self)).all() or min(self.diameter, self.crest_width) <= 0:
            raise ModelError("The pipe's diameter and the mound's crest width must be finite and positive.")
        if min(self.bedding, self.side_slope) < 0:
            raise ModelError("The mound's bedding and side slope cannot be negative.")
        if over_exposed(self.diameter, self.cover):
            raise ModelError(
                f"The pipe does not fit the mound: a cover of {self.cover:.3g} m leaves more than half of "
                f"it exposed. The least cover is {-self.radius:.3g} m."
            )
        needed = least_crest_width(self.diameter, self.cover, self.side_slope)
        if self.crest_width < needed:
            raise ModelError(
                f"The pipe does not fit the mound: its diameter of {self.diameter:.3g} m needs a crest at "
                f"least {needed:.3g} m wide, not {self.crest_width:.3g} m. Widen the crest or add cover."
            )

    @property
    def radius(self) -> float:
        return self.diameter / 2

    @property
    def centre(self) -> complex:
        return 1j * (self.bedding + self.radius)

    @property
    def height(self) -> float:
        return self.bedding + self.diameter + self.cover

    @property
    def top(self) -> float:
        """The height of the crest or of the pipe's crown, whichever is higher."""
        return float(top_height(self.diameter, self.cover, self.bedding))

    @property
    def toe(self) -> float:
        """Half the width of the base."""
        return self.crest_width / 2 + self.side_slope * self.height


@dataclass(frozen=True)
class Rock:
    """Rubble of porosity n and stone size d (m), which resists a discharge velocity U with

        −∇p/ρ = A ∂U/∂t + (U·∇)U / n² + a U + b |U| U,
        A = (1 + C_a (1 − n)/n) / n,   a = α ν (1 − n)² / (n³ d²),   b = β (1 − n) / (n³ d).

    These are eqs. 10 and 11 of McDougal et al., whose C_D1 is 2β and whose C_D2 is α (1 − n) / 6n. They give
    no values, so the defaults are those of van Gent (1995) for rock, taken second-hand.

    >>> rock = Rock(porosity=0.4, stone_size=0.25)
    >>> round(rock.inertia, 3), round(rock.linear, 3), round(rock.quadratic, 2)
    (3.775, 0.107, 41.25)
    """

    porosity: float
    stone_size: float
    added_mass: float = 0.34
    laminar_drag: float = 1000.0
    turbulent_drag: float = 1.1
    viscosity: float = 1.19e-6  # m²/s, of sea water at 15 °C

    def __post_init__(self) -> None:
        values = astuple(self)
        if not np.isfinite(values).all() or min(values) < 0 or self.stone_size == 0:
            raise ModelError("The stone size must be positive, and the rock's coefficients zero or more.")
        if not 0 < self.porosity <= 1:
            raise ModelError(f"The porosity must lie between 0 and 1, not {self.porosity:g}.")

    @property
    def inertia(self) -> float:
        n = self.porosity
        return (1 + self.added_mass * (1 - n) / n) / n

    @property
    def linear(self) -> float:
        n = self.porosity
        return self.laminar_drag * self.viscosity * (1 - n) ** 2 / (n**3 * self.stone_size**2)

    @property
    def quadratic(self) -> float:
        n = self.porosity
        return self.turbulent_drag * (1 - n) / (n**3 * self.stone_size)


def fits(diameter: Values, cover: Values, crest_width: Values, side_slope: Values) -> Mask:
    return ~over_exposed(diameter, cover) & (crest_width >= least_crest_width(diameter, cover, side_slope))


def top_height(diameter: Values, cover: Values, bedding: Values) -> Array:
    return np.asarray(bedding + diameter + np.maximum(cover, 0.0))


def over_exposed(diameter: Values, cover: Values) -> Mask:
    # The allowance admits a half-exposed pipe whose diameter is a rounded sum of layers.
    return np.asarray(cover < -0.501 * diameter)


def least_crest_width(diameter: Values, cover: Values, side_slope: Values) -> Array:
    """The narrowest crest, in m, whose side slopes and shoulders clear the pipe."""
    reach = (0.5 + LEAST_WALL) * diameter
    above_centre = cover + diameter / 2
    slope_clears = reach * np.hypot(1, side_slope) - side_slope * above_centre
    shoulder_clears = np.sqrt(np.maximum(reach**2 - above_centre**2, 0.0))
    # On a gentle slope the point nearest to a shallow pipe is the shoulder itself.
    shoulder_is_nearest = above_centre * np.hypot(1, side_slope) < reach * side_slope
    return np.asarray(2 * np.maximum(np.where(shoulder_is_nearest, shoulder_clears, slope_clears), 0.0))


def highest_wave(period: Values, depth: Values, top: Values) -> Array:
    """The height in m at which a wave breaks: on the open bed, or at 0.78 of the water over the mound.

    The period is in s. The depth and the mound's `top` above the bed are in m.

    >>> round(float(highest_wave(9.0, 8.0, top=1.75)), 3)
    4.875
    """
    return np.asarray(
        np.minimum(breaking_height(wave_number(period, depth), depth), BREAKING_DEPTH_RATIO * (depth - top))
    )


def check_wave(height: float, period: float, depth: float, top: float) -> None:
    """Refuse a wave that breaks, and a mound of height `top` that is not under water."""
    if not (np.isfinite([height, period, depth]).all() and min(height, period, depth) > 0):
        raise ModelError("The wave tank needs a finite, positive wave height, period and depth.")
    if top >= depth:
        raise ModelError(
            f"The mound and its pipe stand {top:.3g} m high in {depth:.3g} m of water. "
            "They must be submerged."
        )
    limit = float(highest_wave(period, depth, top))
    if height > limit:
        raise ModelError(
            f"A wave {height:.3g} m high breaks: at {period:.3g} s in {depth:.3g} m of water, with "
            f"{depth - top:.3g} m over the mound, the limit is {limit:.3g} m. The wave tank gives no force "
            "for a breaking wave."
        )
