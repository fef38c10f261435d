"""The wave at the site, and the flow that it and the current make at a pipe on the bed."""

from typing import Literal, NamedTuple

import numpy as np

from ....models.base import Values
from ....models.stability.flow import Flow, SinusoidalFlow
from ....models.stability.steep import SteepFlow
from ....models.waves import airy, dispersion, doppler, stokes, stream_table
from ...study.keys import Option
from ..case import Case, shared
from . import approach
from .current import current_at_pipe
from .pipe import section
from .spreading import angle_to_pipe
from .wave import design_wave

KEYS = (
    Option("waves.theory", Literal["airy", "stokes2", "stream"], "The wave theory", "airy"),
    Option("waves.doppler", bool, "The period is that seen from the bed, and the current shifts it", False),
    *approach.KEYS,
)

# A theory is outside its range where it puts the bed velocity this much below the stream function's.
UNDERSTATED = 0.1


class LocalWave(NamedTuple):
    """After shoaling and breaking. `period` is the wave's own, `wave_number` linear, `angle` the mean."""

    height: Values
    period: Values
    wave_number: Values
    angle: Values
    vertical_gain: Values


def local_wave(case: Case, elevation: Values, current_across: Values = 0.0) -> LocalWave:
    """For a load `elevation` m above the bed, since a sea state's wave is chosen by the flow there."""
    height, period, angle, vertical_gain = design_wave(case, elevation, current_across)
    depth = case["site.depth"]
    if case.option("waves.doppler"):
        period = _own_period(case, height, period, angle)
    wave_number = dispersion.wave_number(period, depth)
    limit = dispersion.breaking_height(wave_number, depth)
    wave = LocalWave(np.minimum(height, limit), period, wave_number, angle, vertical_gain)
    if case.explaining:
        case.flag("waves held at the breaking limit", height > limit)
        case.note("wavelength", 2 * np.pi / wave_number, "m")
        case.note("breaking_height", limit, "m")
        case.note("wave_height", wave.height, "m")
    return wave


def stream_wave(case: Case, wave: LocalWave) -> stream_table.Lookup:
    """The wave's place in the stream function table."""
    depth = case["site.depth"]
    lookup = stream_table.Lookup(wave.height, wave.wave_number, depth)
    if case.explaining:
        case.flag("waves above the highest in the stream function table", lookup.above_top)
        case.check_range(stream_table.DEPTH_RANGE, wave.wave_number * depth)
        case.note("wavelength", 2 * np.pi / (wave.wave_number * lookup.wave_number_ratio), "m")
    return lookup


def require_submerged(case: Case) -> None:
    depth, advice = case["site.depth"], "Check the depth, the pipe's diameter and their units."
    case.forbid(section(case).diameter >= depth, "site.depth", "a pipe taller than the water is deep", advice)


@shared
def bed_wave(case: Case) -> LocalWave:
    """The wave that loads a pipe on the bed."""
    require_submerged(case)
    return local_wave(case, section(case).diameter / 2, _current_across(case))


@shared
def bed_flow(case: Case) -> Flow:
    wave = bed_wave(case)
    angle = angle_to_pipe(case, wave.angle, _current_across(case))
    return flow_at(case, wave._replace(angle=angle), section(case).diameter / 2, current_at_pipe(case))


@shared
def _current_across(case: Case) -> Values:
    return current_at_pipe(case) * np.sin(approach.direction(case, "current.angle"))


def flow_at(case: Case, wave: LocalWave, elevation: Values, current: Values) -> Flow:
    """The flow by the study's theory just above the bed, at `elevation`, where the current is `current`."""
    depth, theory = case["site.depth"], case.option("waves.theory")
    height, period, wave_number, angle, _ = wave
    directions = angle, current, approach.direction(case, "current.angle")
    if theory == "stokes2":
        cycle = stokes.bed_cycle(height, period, wave_number, depth, np.minimum(elevation, depth))
    else:
        amplitude = airy.velocity_amplitude(height, period, wave_number, depth, elevation)
        if theory == "airy":
            case.note("wave_velocity", amplitude, "m/s")
            check_theory(case, wave)
            return SinusoidalFlow(*directions, amplitude, 2 * np.pi / period)
        cycle = stream_wave(case, wave).bed_cycle(amplitude, period)
    if case.explaining:
        case.note("wave_velocity", cycle.crest_velocity, "m/s")
        case.note("wave_acceleration", SteepFlow(np.pi / 2, 0, 0, cycle).worst_load(0, 1, 0), "m/s^2")
        check_theory(case, wave)
    return SteepFlow(*directions, cycle)


def check_theory(case: Case, wave: LocalWave) -> None:
    """Flag the waves for which linear or Stokes theory is outside its range."""
    theory = case.option("waves.theory")
    if not case.explaining or theory == "stream":
        return
    depth = case["site.depth"]
    height, period, wave_number, *_ = wave
    ursell = stokes.ursell_number(height, wave_number, depth)
    first, second = stokes.harmonics(height, period, wave_number, depth)
    truth = stream_table.Lookup(height, wave_number, depth).bed_cycle(first, period).crest_velocity
    low = (first if theory == "airy" else first + second) < (1 - UNDERSTATED) * truth
    # A wave that hardly reaches the bed does no harm, however wrong its velocity there.
    felt = truth > 0.01 * height / period
    case.note("ursell_number", ursell)
    case.flag(
        f"waves outside the range of the {theory} theory (Ursell number above {stokes.MOST_URSELL:g}, "
        f"or bed velocity {UNDERSTATED:.0%} too low)",
        (ursell > stokes.MOST_URSELL) | (low & felt),
    )


def _own_period(case: Case, height: Values, period: Values, angle: Values) -> Values:
    depth = case["site.depth"]
    along = case["current.speed"] * np.cos(angle - approach.direction(case, "current.angle"))
    own, blocked = doppler.shift(period, depth, along)
    if case.option("waves.theory") == "stream":
        # A steep wave is longer than a linear one, so kU is smaller in the same ratio.
        for _ in range(2):
            k = dispersion.wave_number(own, depth)
            held = np.minimum(height, dispersion.breaking_height(k, depth))
            own, blocked = doppler.shift(
                period, depth, along * stream_table.Lookup(held, k, depth).wave_number_ratio
            )
    case.flag("waves that the current blocks, kept as they are at the point of blocking", blocked)
    case.note("own_period", own, "s")
    return own
