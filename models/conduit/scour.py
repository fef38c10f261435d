"""Equilibrium scour under a pipe and at an anchor block, in sand.

`mobility` is the undisturbed bed's shear over its critical shear: above 1 the whole bed is live.
"""

from functools import cache

import numpy as np

from ..base import GRAVITY, Array, ValidRange, Values

CURRENT_SCOUR = 0.6
# The current's share of the flow, U_c/(U_c + U_w), above which waves no longer change the hole.
CURRENT_DOMINATES = 0.7
# Flow doubles its speed round a cylinder, so grains there move at this share of the critical shear.
LOCAL_ONSET = 0.25
# Larras' K: USBR (1972), eq. 8.11.
BLOCK_SHAPES = {"cylindrical": 1.0, "rectangular": 1.4}

GAP_RANGE = ValidRange("gap over diameter", -0.25, 1.2, "Sumer and Fredsøe, pipe scour")
KC_RANGE = ValidRange("Keulegan–Carpenter number", 2.0, 300.0, "Sumer and Fredsøe, pipe scour")
BLOCK_GRAIN_RANGE = ValidRange("grain size in m", 0.08e-3, 0.68e-3, "USBR 1972, pier scour")


@cache
def _gap_table() -> tuple[Array, Array]:
    """log(gap/D) and log(speed-up − 1), from the series of image doublets."""
    spacing = np.geomspace(2e-3, 12.0, 600)
    # The sum is 2/α to 1e-7 below α = 0.5, where it would need many terms.
    series = 2 * np.sum(np.cosh(np.outer(spacing, np.arange(1, 25))) ** -2.0, axis=1)
    excess = np.where(spacing < 0.5, 2 / spacing - 1, series)
    return np.log(np.sinh(spacing / 2) ** 2), np.log(excess)


def gap_speed_up(gap_ratio: Values) -> Array:
    """The speed on the bed under a raised pipe over the undisturbed speed, in potential flow.

    It is 1 + 2 Σ sech² nα for n from 1, where cosh α = 1 + 2 e/D and e is the gap.
    `gap_ratio` is e/D, above 0. The sum is that of the cylinder's images in the bed.

    >>> round(float(gap_speed_up(0.5)), 3)
    1.544
    """
    gaps, excess = _gap_table()
    return np.asarray(1 + np.exp(np.interp(np.log(np.maximum(gap_ratio, 1e-12)), gaps, excess)))


def stable_gap(mobility: Values) -> Array:
    """The gap over diameter at which the bed under a pipe is just at rest; infinite on a live bed.

    This is the method of USBR (1972), "Underflow Scour": the bed drops until the speed in the gap is back
    at the critical one. Shear goes as speed squared.

    >>> round(float(stable_gap(1 / 1.544**2)), 2)
    0.5
    """
    gaps, excess = _gap_table()
    allowed = np.maximum(1 / np.sqrt(np.maximum(mobility, 1e-12)) - 1, 1e-300)
    gap = np.exp(np.interp(-np.log(allowed), -excess, gaps, left=-np.inf, right=np.inf))
    return np.asarray(gap)


def live_bed_scour(keulegan_carpenter: Values, current_share: Values, gap_ratio: Values) -> Array:
    """Depth over diameter under a fixed pipe: 0.1 √KC in waves and 0.6 in a current, times exp(−0.6 e/D).

    Between the two it is KC^a exp(2.3 b), where a and b depend on the current's share of the flow.
    Sumer and Fredsøe (1990, 1996), second-hand. An embedded pipe has a negative gap.
    `current_share` is U_c/(U_c + U_w), and `gap_ratio` is e/D. Tested for KC from 2 to 300 and e/D from −0.25
    to 1.2.

    >>> live_bed_scour(25.0, np.array([0.0, 1.0]), 0.0).round(2).tolist()
    [0.5, 0.6]
    """
    offset = np.square(current_share - 0.25)
    mostly_waves = current_share <= 0.4
    power = np.where(mostly_waves, 0.557 - 0.912 * offset, 1.46 - 2.14 * current_share)
    decades = np.where(mostly_waves, 2.24 * offset - 1.14, 3.3 * current_share - 2.5)
    combined = np.maximum(keulegan_carpenter, 1e-6) ** power * 10.0**decades
    depth = np.where(current_share > CURRENT_DOMINATES, CURRENT_SCOUR, combined)
    return np.asarray(depth * np.exp(-0.6 * gap_ratio))


def tunnel_onset_speed(
    diameter: Values, embedment: Values, porosity: Values, relative_density: Values
) -> Array:
    """The current in m/s, level with the top of an embedded pipe, that washes sand from under it.

    U²/(g D (1 − n)(s − 1)) = 0.025 exp(9 √(e/D)): Sumer and others (2001), second-hand.
    D and the embedment e are in m, n is the porosity and s the grains' relative density. For a current alone.

    >>> round(float(tunnel_onset_speed(0.5, 0.05, 0.4, 2.65)), 3)
    1.446
    """
    resistance = GRAVITY * diameter * (1 - porosity) * (relative_density - 1)
    return np.asarray(np.sqrt(0.025 * resistance * np.exp(9 * np.sqrt(embedment / diameter))))


def pipe_scour(
    diameter: Values, gap: Values, mobility: Values, keulegan_carpenter: Values, current_share: Values
) -> Array:
    """Depth in m below the undisturbed bed: the live-bed depth, or less if the gap comes to rest sooner.

    D and the gap are in m. Ranges and sources are those of `live_bed_scour` and `stable_gap`.

    >>> pipe_scour(1.0, 0.5, np.array([0.3, 0.5, 2.0]), 0.0, 1.0).round(2).tolist()
    [0.0, 0.13, 0.44]
    """
    gap_ratio = gap / diameter
    # The gap's law was fitted no deeper than this, and would grow without bound.
    live = live_bed_scour(keulegan_carpenter, current_share, np.maximum(gap_ratio, GAP_RANGE.low))
    return np.asarray(diameter * np.clip(stable_gap(mobility) - gap_ratio, 0.0, live))


def block_scour(width: Values, shape: str, mobility: Values = 1.0) -> Array:
    """Larras' depth in m at a block `width` m across the flow: 1.42 K b^0.75 in feet (USBR 1972, eq. 8.11).

    That is for a live bed. The hole begins at half the critical speed, and we let it deepen in proportion
    from there.
    Tested on grains of 0.08 to 0.68 mm.

    >>> round(float(block_scour(1.0, "cylindrical")), 3)
    1.055
    """
    grown = np.clip(np.sqrt(mobility / LOCAL_ONSET) - 1, 0.0, 1.0)
    return np.asarray(1.42 * 0.3048**0.25 * BLOCK_SHAPES[shape] * width**0.75 * grown)
