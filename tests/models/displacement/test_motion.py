"""The time-domain model, against closed forms, the code's tables and a plain integration."""

import os
import subprocess
import sys

import numpy as np
import pytest

from bedfast.models.displacement.pipe import DIGGING
from bedfast.models.displacement.storms import history, respond
from bedfast.models.f109 import loads
from scripts import calibrate_digging
from tests.independent import displacement as plain
from tests.models.displacement.storms import (
    PERIOD,
    STORM,
    VELOCITY,
    fixed_pipe_coefficients,
    flow_of,
    on_sand,
    pipe_of,
)

SHORT = STORM._replace(duration=300.0)


@pytest.mark.parametrize(
    ("flow", "expected"), [((10, 0), (4.091, 4.767)), ((20, 0.4), (1.886, 1.801)), ((40, 1), (1.153, 0.958))]
)
def test_a_fixed_pipe_in_a_regular_flow(flow, expected):
    assert fixed_pipe_coefficients(*flow) == pytest.approx(expected, rel=0.003)


def test_the_wake_gives_the_codes_peak_loads():
    ours = np.array(
        [[fixed_pipe_coefficients(k, m) for k in loads.KEULEGAN_CARPENTER] for m in loads.CURRENT_RATIO]
    )
    errors = np.log(ours / np.dstack([loads.HORIZONTAL, loads.VERTICAL]))
    assert np.sqrt(np.mean(errors**2, axis=(0, 1))) == pytest.approx([0.09, 0.11], abs=0.01)


def test_a_steady_current_moves_the_pipe_only_beyond_the_static_threshold():
    threshold = np.sqrt(0.6 * 3053.6 / (0.5 * 1025 * 0.55 * (1 + 0.9 * 0.6)))
    currents = threshold * np.array([0.5, 0.999, 1.05, 2])
    moved = respond(pipe_of(), STORM._replace(velocity=0.0, current=currents)).displacement
    assert moved[:2].tolist() == [0, 0]
    assert moved[2:] / 10_800 == pytest.approx(currents[2:] - threshold, rel=0.005)


def test_a_storm_moves_nothing_below_its_static_threshold_even_where_the_pipe_could_dig():
    fixed = history(pipe_of(1e9), STORM)
    weights = np.linspace(2000, 12_000, 201)[:, None]
    first, contact = 0.037 * (weights / 3025) ** (2 / 3), np.maximum(weights - fixed.lift, 1e-9)
    held = 0.6 * contact + 3025 * np.maximum(5 - 0.15 * 3025 / contact, 1) * first**1.25
    least = weights[(held > np.abs(fixed.horizontal_load)).all(axis=1)].min()
    # The record has the loads only at the knots, which miss a peak by up to 15%.
    assert respond(on_sand(1.15 * least), STORM).displacement == 0
    assert respond(on_sand(0.97 * least), STORM).displacement > 0


def test_the_flow_has_the_spectrums_velocity_and_period():
    spline, duration = flow_of(STORM._replace(duration=100_000.0))
    times = np.arange(100, duration, 0.5)
    assert 2 * spline(times).std() == pytest.approx(VELOCITY, rel=0.01)
    assert 2 * np.pi * spline(times).std() / spline(times, 1).std() == pytest.approx(PERIOD, rel=0.005)
    assert np.mean((spline(times) / spline(times).std()) ** 4) == pytest.approx(3, abs=0.15)


def test_the_oil_line_over_many_storms():
    moved = respond(pipe_of(), STORM._replace(seed=np.arange(1.0, 321))).displacement / 0.55
    assert moved.mean() == pytest.approx(12.6, abs=3 * np.hypot(0.3, moved.std() / np.sqrt(320)))


@pytest.mark.parametrize("soil", ["friction", "slope", "sand", "digging"])
def test_a_plain_slow_integration_agrees(soil):
    weight, step, own = 900.0, 0.004, {}
    pipe = on_sand(weight, digging=soil == "digging") if soil in ("sand", "digging") else pipe_of(weight)
    if soil == "slope":
        pipe, own = pipe._replace(downhill=80.0), {"downhill": 80.0}
    if soil == "digging":
        own = {"digging": (DIGGING.reach, DIGGING.rate, DIGGING.climb, float(pipe.deepest))}
    spline, duration = flow_of(SHORT)
    times = np.arange(0, duration, step)
    expected = plain.euler(
        spline(times),
        spline(times, 1),
        step,
        current=0.38,
        diameter=0.55,
        weight=weight,
        friction=0.6,
        soil=pipe.sand,
        **own,
    )
    assert expected[0] > 0.2
    assert list(map(float, respond(pipe, SHORT))) == pytest.approx(expected, rel=0.02)


def test_scipys_solver_agrees():
    spline, duration = flow_of(SHORT)
    expected = plain.by_solve_ivp(
        lambda time: (spline(time), spline(time, 1)),
        duration,
        current=0.38,
        diameter=0.55,
        weight=900.0,
        friction=0.6,
    )
    assert respond(pipe_of(900.0), SHORT).displacement == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("pipe", [pipe_of(), pipe_of(40.0, 0.12), on_sand(1200.0), on_sand(2400.0)])
def test_halving_the_step_changes_little(pipe):
    storms = STORM._replace(seed=np.arange(1.0, 33))
    usual, finer = (respond(pipe, storms, finer=each).displacement for each in (1, 2))
    assert usual.mean() == pytest.approx(finer.mean(), rel=0.02)
    assert np.quantile(np.abs(usual / finer - 1), 0.9) < 0.02


def test_a_storm_has_the_same_digits_whatever_runs_beside_it():
    rng = np.random.default_rng(0)
    storms = SHORT._replace(
        velocity=rng.uniform(0.5, 1.2, 70), duration=rng.uniform(200, 1500, 70), seed=rng.normal(size=70)
    )
    deepest = np.where(np.arange(70) % 3, 0.2, 0.0)
    together = respond(on_sand(900.0)._replace(deepest=deepest), storms).displacement
    for at in range(0, 70, 7):
        alone = SHORT._replace(
            velocity=storms.velocity[at], duration=storms.duration[at], seed=storms.seed[at]
        )
        assert respond(on_sand(900.0)._replace(deepest=deepest[at]), alone).displacement == together[at]


def test_what_is_undefined_stays_so():
    assert np.isnan(respond(pipe_of(np.array([900.0, np.nan])), SHORT).displacement).tolist() == [False, True]


def test_held_out_cells_need_about_the_codes_weight():
    cells = calibrate_digging.cells(held_out=True, gravities=(1.3, 2.2))
    cells = cells.where((cells.current_ratio <= 1) & (cells.keulegan_carpenter <= 20))
    seeds = calibrate_digging.HELD_OUT_SEEDS[:8]
    assert (calibrate_digging.excess(cells, DIGGING, seeds, 0.65) > 0).all()
    assert np.mean(calibrate_digging.excess(cells, DIGGING, seeds, 1.4) < 0) > 0.7


def test_a_kernel_is_compiled_where_no_cache_can_be_written():
    # Numba finds no place in the same way when every folder that it tries is read-only.
    script = (
        "from numba.core import caching\n"
        "caching.CacheImpl._locator_classes = []\n"
        "import numpy\n"
        "from bedfast.models.displacement.series import _mixed\n"
        "assert _mixed(numpy.uint64(1)) == 6238072747940578789 and not _mixed.stats.cache_path\n"
    )
    paths = {"PYTHONPATH": os.pathsep.join(sys.path)}
    subprocess.run([sys.executable, "-c", script], check=True, env=os.environ | paths)
