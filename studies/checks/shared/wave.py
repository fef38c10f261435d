"""The single wave that reaches the site, before any breaking: as given, or standing for a sea state."""

from collections.abc import Mapping
from math import inf
from typing import Any, NamedTuple

import numpy as np

from ....models.base import Values
from ....models.waves import airy, dispersion, spectrum
from ....models.waves.equivalent import equivalent_wave, storm_extremes
from ....models.waves.largest import ASSOCIATED_PERIOD_RATIO, HeightDistribution, largest_height
from ...study.keys import Document, Number, Option
from ..case import Case
from . import approach

# A velocity this much too low makes pf about half of what it should be.
UNDERSTATED = 0.03


class Wave(NamedTuple):
    """`angle` is the mean direction from the pipe's axis, in radians."""

    height: Values
    period: Values
    angle: Values
    vertical_gain: Values = 1.0


def _is_sea_state(document: Document) -> bool:
    waves = document.get("waves", {})
    return "significant_height" in waves and "height" not in waves


def _has_yearly(written: Any) -> bool:
    if isinstance(written, list):
        return any(map(_has_yearly, written))
    if not isinstance(written, Mapping):
        return False
    own = written.get("yearly") is True or "record" in written or "return_values" in written
    return own or any(map(_has_yearly, written.values()))


def storm_score(document: Document) -> Document | None:
    """Each year's storm has its own waves. With no yearly input, pf is for the one storm."""
    score = {"distribution": "normal", "mean": 0, "std": 1, "yearly": _has_yearly(document)}
    return score if "significant_height" in document.get("waves", {}) else None


KEYS = (
    Number(
        "waves.largest_wave",
        "",
        "The standard normal score that draws a sea state's largest wave; 0 holds it at its median",
        storm_score,
        low=-inf,
    ),
    Number(
        "waves.period_ratio",
        "",
        "Given, the pipe feels the sea state's highest wave at this times the peak period, and not the wave "
        "that gives the storm's largest flow at the pipe",
        lambda document: ASSOCIATED_PERIOD_RATIO if _is_sea_state(document) else None,
        positive=True,
    ),
    Number(
        "waves.peak_enhancement",
        "",
        "The JONSWAP spectrum's γ; from the sea state's steepness if left out",
        low=1,
        high=spectrum.HIGHEST_PEAK_ENHANCEMENT,
    ),
    Option("waves.height_distribution", HeightDistribution, "Of the heights within a sea state", "rayleigh"),
)


def sea_duration(case: Case) -> Values:
    """In seconds. Hours written as a bare number would leave the storm a single, ordinary wave."""
    duration = case["waves.duration"]
    if case.nominal and np.any(duration < 300):
        case.warn(
            "waves.duration is under 5 minutes, so the storm has hardly any waves and its largest is low. "
            'A bare number is in seconds: for hours write "3 h".'
        )
    return duration


def peak_enhancement(case: Case) -> Values:
    if "waves.peak_enhancement" in case:
        return case["waves.peak_enhancement"]
    return spectrum.peak_enhancement(case["waves.significant_height"], case["waves.peak_period"])


def share_across(case: Case, angle: Values) -> Values:
    """The share of a sea's flow that crosses a pipe at `angle` to its mean direction."""
    spreading = case["waves.spreading"] if "waves.spreading" in case else None  # noqa: SIM401
    return spectrum.spreading_factor(angle, spreading)


def is_single_wave(case: Case) -> bool:
    return "waves.height" in case or "waves.significant_height" not in case


def design_wave(case: Case, elevation: Values, current_across: Values = 0.0) -> Wave:
    """For a load `elevation` m above the bed. With no `current_across`, a flow either way counts."""
    if is_single_wave(case):
        return _arrived(case, case["waves.height"], case["waves.period"])
    if "waves.period" not in case and "waves.period_ratio" not in case.study.given:
        wave = _equivalent_wave(case, elevation, current_across)
    else:
        stated = "waves.period" in case
        period = case["waves.period"] if stated else case["waves.period_ratio"] * case["waves.peak_period"]
        wave = _arrived(case, _highest_wave(case), period)
        if case.nominal:
            _warn_if_understated(case, wave, elevation, current_across)
    if case.explaining:
        case.note("largest_wave_height", _highest_wave(case), "m")
        case.note("associated_period", wave.period, "s")
    return wave


def _arrived(case: Case, height: Values, period: Values) -> Wave:
    height, angle = approach.arrive(case, height, period)
    return Wave(height, period, angle)


def _highest_wave(case: Case) -> Values:
    sea = case["waves.significant_height"], case["waves.peak_period"], sea_duration(case)
    return largest_height(*sea, case["waves.largest_wave"], case.option("waves.height_distribution"))


def _equivalent_wave(case: Case, elevation: Values, current_across: Values) -> Wave:
    depth, distribution = case["site.depth"], case.option("waves.height_distribution")
    sea = case["waves.significant_height"], case["waves.peak_period"]
    flow = spectrum.flow_spectrum(*sea, depth, peak_enhancement(case), elevation)
    # The waves that the pipe feels shoal and turn as one of their own mean period does.
    velocity, angle = approach.arrive(case, flow.velocity, flow.period)
    flow, current_ratio = flow._replace(velocity=np.asarray(velocity)), current_across
    if np.any(current_across):
        current_ratio = current_across / np.maximum(velocity * share_across(case, angle), 1e-30)
    score = case["waves.largest_wave"]
    extremes = storm_extremes(flow, sea_duration(case), score, current_ratio, distribution)
    height, period, vertical_gain = equivalent_wave(extremes, flow, depth, elevation)
    if case.explaining:
        case.note("significant_velocity", velocity, "m/s")
        case.note("zero_crossing_period", flow.period, "s")
        case.note("largest_velocity", extremes.velocity, "m/s")
        case.note("largest_acceleration", extremes.acceleration, "m/s^2")
        if distribution != "rayleigh":
            case.warn(
                f"waves.height_distribution: {distribution} was fitted to heights at the surface. The flow "
                "at a pipe has Rayleigh's larger amplitudes, so pf may be far too low. Leave the key out."
            )
    return Wave(height, period, angle, vertical_gain)


def _warn_if_understated(case: Case, wave: Wave, elevation: Values, current_across: Values) -> None:
    depth = case["site.depth"]

    def velocity(wave: Wave) -> Values:
        k = dispersion.wave_number(wave.period, depth)
        return airy.velocity_amplitude(wave.height, wave.period, k, depth, elevation)

    # Read apart from the case, since the margin does not depend on it.
    storm = _equivalent_wave(case.apart(), elevation, current_across)
    if np.any(velocity(wave) < (1 - UNDERSTATED) * velocity(storm)):
        key = "waves.period" if "waves.period" in case else "waves.period_ratio"
        case.warn(
            f"with {key} as given, the highest wave moves the water at the pipe less than the storm's longer "
            f"waves do, so pf may be far too low. Leave out {key}."
        )
