"""The JONSWAP spectrum, and the oscillating flow that it drives at the bed and above it."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from ..base import GRAVITY, Array, Values
from ..interpolation import Cell, bilinear, locate_even
from .dispersion import relative_depth

# The spectrum's normalising factor holds H_s to 1% up to here, and drifts beyond.
HIGHEST_PEAK_ENHANCEMENT = 7.0

# For a point z above the bed and s below still water, the table's rows are even in √(T_n/T_p), with
# T_n = √(s/g). At the last, the flow is under 1e-100 m/s.
_ROWS, _LAST_ROW = 640, 2.8
# Its columns are even in ln γ.
_COLUMNS, _LAST_COLUMN = 25, float(np.log(HIGHEST_PEAK_ENHANCEMENT))
# Its levels are even in asinh(z / 0.05 s). At the last, z is 1,000 times s.
_LEVELS, _LEVEL_STEP, _LEVEL_SCALE = 54, 0.2, 0.05


class FlowSpectrum(NamedTuple):
    """The horizontal flow at one level, from the moments M_n of its velocity's spectrum.

    `velocity` is the significant amplitude 2 √M₀ in m/s. The mean zero-upcrossing periods, in s, are
    2π √(M₀/M₂) and 2π √(M₂/M₄), and the bandwidths √(1 − M₁²/M₀M₂) and √(1 − M₃²/M₂M₄).
    `vertical_share` is the vertical acceleration's standard deviation over the horizontal one's.
    """

    velocity: Array
    period: Array
    bandwidth: Array
    acceleration_period: Array
    acceleration_bandwidth: Array
    vertical_share: Array


def peak_enhancement(significant_height: Values, peak_period: Values) -> Array:
    """The usual γ of a sea state: 5 up to φ = T_p/√H_s = 3.6, 1 from 5, and exp(5.75 − 1.15 φ) between.

    H_s in m and T_p in s. DNV-RP-F109, second-hand.

    >>> peak_enhancement(9.0, np.array([10.0, 13.0, 16.0])).round(3).tolist()
    [5.0, 2.153, 1.0]
    """
    steepness = peak_period / np.sqrt(np.maximum(significant_height, 1e-12))
    return np.asarray(np.clip(np.exp(5.75 - 1.15 * np.minimum(steepness, 6.0)), 1.0, 5.0))


def jonswap(frequency: Values, significant_height: Values, peak_period: Values, enhancement: Values) -> Array:
    """The surface's spectral density in m² s, at an angular frequency ω in rad/s.

    S = (5/16) H_s² ω_p⁴ ω⁻⁵ exp(−1.25 (ω_p/ω)⁴) (1 − 0.287 ln γ) γ^r, where
    r = exp(−½ ((ω − ω_p)/(σ ω_p))²), and σ is 0.07 below the peak and 0.09 above.
    H_s in m and T_p in s, for γ from 1 to 7. DNV-RP-F109, second-hand.

    >>> float(jonswap(0.5, 8.0, 4 * np.pi, 1.0).round(3))
    11.46
    """
    peak = 2 * np.pi / peak_period
    ratio = frequency / peak
    near_peak = np.exp(-0.5 * np.square((ratio - 1) / np.where(ratio <= 1, 0.07, 0.09)))
    developed = (5 / 16) * np.square(significant_height) / peak * ratio**-5.0 * np.exp(-1.25 * ratio**-4.0)
    return np.asarray(developed * (1 - 0.287 * np.log(enhancement)) * enhancement**near_peak)


def bed_flow(
    significant_height: Values, peak_period: Values, depth: Values, enhancement: Values
) -> tuple[Array, Array]:
    """The significant velocity amplitude U_s in m/s and the mean zero-upcrossing period T_u in s at the bed.

    With M_n the moments of S_U = (ω / sinh kd)² S, U_s = 2 √M₀ and T_u = 2π √(M₀/M₂). Made dimensionless,
    both depend only on √(d/g)/T_p and γ, so they are read from a table, within 0.1% of the integrals for
    any depth and for γ from 1 to 7.
    H_s and d in m, and T_p in s. Linear theory, so for unbroken seas. DNV-RP-F109, second-hand.

    >>> [round(float(value), 2) for value in bed_flow(10.0, 15.0, 90.0, 1.0)]
    [0.63, 15.55]
    """
    log_velocity, period = _level(0)[:2]
    natural_period = np.sqrt(depth / GRAVITY)
    row, column = _cell(natural_period / peak_period, enhancement)
    velocity = significant_height / natural_period * np.exp(bilinear(log_velocity, row, column))
    return np.asarray(velocity), np.asarray(peak_period * bilinear(period, row, column))


def flow_spectrum(
    significant_height: Values, peak_period: Values, depth: Values, enhancement: Values, elevation: Values
) -> FlowSpectrum:
    """The same `elevation` m above the bed, where the velocity's spectrum is (ω cosh kz / sinh kd)² S.

    The table is within 0.3% of the integrals. A point above still water is taken as just under it.
    Units, range and source are those of `bed_flow`.

    >>> flow = flow_spectrum(10.0, 15.0, 90.0, 1.0, 45.0)
    >>> round(float(flow.velocity), 2), round(float(flow.period), 1)
    (0.9, 14.4)
    """
    submergence = np.maximum(depth - elevation, 1e-3 * depth)
    natural_period = np.sqrt(submergence / GRAVITY)
    (row, down), column = _cell(natural_period / peak_period, enhancement)
    level, up = locate_even(np.arcsinh((depth / submergence - 1) / _LEVEL_SCALE) / _LEVEL_STEP, _LEVELS)
    # Levels take time to integrate, so only those in use are.
    lowest = int(np.min(level, initial=_LEVELS - 2, where=~np.isnan(up)))
    highest = int(np.max(level, initial=lowest, where=~np.isnan(up)))
    row = row + (np.minimum(level, highest) - lowest) * _ROWS
    quantities = []
    for table in _stacked_levels(lowest, highest + 1):
        below, above = bilinear(table, (row, down), column), bilinear(table, (row + _ROWS, down), column)
        quantities.append(below + up * (above - below))
    log_velocity, period, bandwidth, acceleration_period, *rest = quantities
    velocity = significant_height / natural_period * np.exp(log_velocity)
    return FlowSpectrum(velocity, peak_period * period, bandwidth, peak_period * acceleration_period, *rest)


def spreading_factor(angle: Values, spreading: Values | None) -> Array:
    """R_D, the share of U_s that acts across a pipe at `angle` to the mean wave direction.

    For energy spread as cosˢ, R_D = √((1 + s sin²α)/(s + 2)). With no spreading it is |sin α|.
    α is in radians, and s is 0 or more. DNV-RP-F109, second-hand from one source.

    >>> float(spreading_factor(np.pi / 2, 8.0).round(4))
    0.9487
    """
    if spreading is None:
        return np.asarray(np.abs(np.sin(angle)))
    return np.asarray(np.sqrt((1 + spreading * np.square(np.sin(angle))) / (spreading + 2)))


def spread_angle(angle: Values, spreading: Values) -> Array:
    """The angle in radians, in the same quadrant, at which one wave has a spread sea's flow along and across.

    Its sine is R_D, and so its cosine is the share that acts along the line.

    >>> float(np.degrees(spread_angle(0.0, 2.0)).round(6))
    30.0
    """
    across = spreading_factor(angle, spreading)
    along = np.sqrt(1 - across * across)
    return np.asarray(np.arctan2(np.copysign(across, np.sin(angle)), np.copysign(along, np.cos(angle))))


def _cell(period_ratio: Values, enhancement: Values) -> tuple[Cell, Cell]:
    return (
        locate_even(np.sqrt(period_ratio) * ((_ROWS - 1) / _LAST_ROW), _ROWS),
        locate_even(np.log(enhancement) * ((_COLUMNS - 1) / _LAST_COLUMN), _COLUMNS),
    )


@lru_cache(maxsize=8)
def _stacked_levels(first: int, last: int) -> Array:
    return np.concatenate([_level(index) for index in range(first, last + 1)], axis=1)


@cache
def _level(index: int) -> Array:
    """A `FlowSpectrum` as ln(U_s T_n / H_s) and periods over T_p, integrated over ln ω with H_s = ω_p = 1."""
    step, height = 0.0125, _LEVEL_SCALE * np.sinh(index * _LEVEL_STEP)
    frequency = np.exp(np.arange(np.log(0.2), np.log(150.0), step))
    natural_period = 2 * np.pi * np.maximum(np.linspace(0, _LAST_ROW, _ROWS), 1e-4)[:, None] ** 2
    kd = relative_depth(2 * np.pi / frequency, GRAVITY * natural_period**2 * (1 + height))
    ks = kd / (1 + height)
    with np.errstate(under="ignore"):
        # cosh kz / sinh kd, in a form that cannot overflow.
        decay = np.exp(-ks) * (1 + np.exp(-2 * height * ks)) / np.expm1(-2 * kd)
        transfer = np.square(frequency * natural_period * decay)
        enhancement = np.exp(np.linspace(0, _LAST_COLUMN, _COLUMNS))[:, None]
        energy = jonswap(frequency, 1.0, 2 * np.pi, enhancement) * frequency * step
        # einsum, unlike BLAS, adds in one order whatever the number of threads.
        m0, m1, m2, m3, m4 = (np.einsum("rf,cf->rc", transfer, energy * frequency**n) for n in range(5))
        vertical = np.einsum("rf,cf->rc", transfer * np.tanh(height * ks) ** 2, energy * frequency**2)
    return np.array(
        [
            np.log(2 * np.sqrt(m0)),
            np.sqrt(m0 / m2),
            np.sqrt(1 - (m1 / m0) * (m1 / m2)),
            np.sqrt(m2 / m4),
            np.sqrt(1 - (m3 / m2) * (m3 / m4)),
            np.sqrt(vertical / m2),
        ]
    )
