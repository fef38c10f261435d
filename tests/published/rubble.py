import numpy as np

from bedfast.models.rubble.loads import simulate
from bedfast.models.waves import stream
from tests.models.rubble import experiments, linear
from tests.published import Comparison

TITLE = "The wave tank for a pipe under rubble"
ERRATA = (
    "McDougal, Mizutani and Mostafa once call the horizontal force on a buried pipe much less than the "
    "vertical, under Results. It is the larger, as their abstract and conclusions say.",
    "They give neither the gauges' heights in Table 1 nor how the pipe is uncovered. The gauges are taken at "
    "mid-depth. [The rubble page](rubble.md#against-the-flume) says why, and what the disagreements mean.",
)
COARSE = 0.6
# What bedfast gives where it misses the flume by more than 10%, or the paper's half-exposed pipe.
FLUME_MISSES = {"A180101": (None, None, 33.1, -27.7), "A1830209": (None, -36.3, 82.8, -42.0)}
HALF_EXPOSED_MISSES = {"mound cut down": (0.54, 76.5), "pipe raised": (0.54, 99.0)}


def comparisons():
    for height, period, depth in (experiments.BASE_WAVE, (4.0, 9.0, 8.0)):
        wave, name = stream.solve(height, period, depth), f"Empty tank, {height:g} m wave after 8 periods"
        at_bed = float(wave.velocity(0.0, -depth)[0] - wave.velocity(wave.wavelength / 2, -depth)[0])
        ours = experiments.empty_tank(height, period, depth)
        yield Comparison(f"{name}: height, m", "stream function", height, ours[0], rel=0.02)
        yield Comparison(f"{name}: bed velocity range, m/s", "stream function", at_bed, ours[1], rel=0.02)
    yield Comparison(
        "Share of a wave that is reflected", "an open sea", 0, experiments.reflection(9, 8), abs=0.03
    )
    for gap in (3, 0.1, 0):
        yield Comparison(
            f"C_M at porosity 0.999, {gap:g} diameters above the bed",
            "potential flow, by images",
            experiments.inertia_by_images(gap),
            experiments.inertia_coefficient(gap),
            rel=0.015,
        )
    yield from _flume()
    yield from _half_exposed()


def _flume():
    runs = experiments.FLUME_RUNS
    ours = {name: experiments.flume_velocities(run["wave"], refinement=COARSE) for name, run in runs.items()}
    lower, speed_ups = runs["A180101"], [*map(experiments.speed_up, ours["A180101"])]
    section = experiments.FLUME_MOUND, experiments.FLUME_ROCK
    for height, speed_up in zip((experiments.MID_DEPTH, experiments.NEAR_BED), speed_ups, strict=True):
        yield Comparison(
            f"Run A180101, speed-up over the pipe, {height:g} m above the bed",
            "a linear solver",
            linear.speed_up(*lower["wave"][1:], *section, experiments.OFFSHORE, height),
            speed_up,
            rel=0.03,
        )
    yield Comparison(
        "Run A180101, speed-up over the pipe, at mid-depth",
        "McDougal et al., Table 1, computed",
        experiments.speed_up(lower["paper"]),
        speed_ups[0],
        rel=0.03,
    )
    for name, run in runs.items():
        rows = zip(
            experiments.FLUME_READINGS, run["measured"], ours[name][0], FLUME_MISSES[name], strict=True
        )
        for reading, measured, computed, miss in rows:
            quantity, source = f"Run {name}, {reading}, cm/s", "McDougal et al., Table 1, measured"
            yield Comparison(quantity, source, measured, computed, rel=0.1, disagrees_at=miss)


def _half_exposed():
    for name, mound in experiments.HALF_EXPOSED.items():
        loads = simulate(*experiments.BASE_WAVE, mound, experiments.BASE_ROCK, refinement=COARSE)
        lift_miss, phase_miss = HALF_EXPOSED_MISSES[name]
        horizontal, _, upward, _ = experiments.peaks(loads)
        yield Comparison(
            f"Half exposed, {name}: upward over horizontal force",
            'McDougal et al., "nearly as large"',
            1,
            upward / horizontal,
            rel=0.2,
            disagrees_at=lift_miss,
        )
        yield Comparison(
            f"Half exposed, {name}: phase difference, degrees",
            'McDougal et al., "approximately", partly exposed',
            60,
            np.degrees(loads.phase_difference),
            abs=10,
            disagrees_at=phase_miss,
        )
