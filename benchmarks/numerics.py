"""Each solver or look-up that bedfast writes itself, beside SciPy's way to the same numbers."""

import subprocess
import sys
import timeit
from time import process_time

import numpy as np
from scipy import interpolate, optimize, special, stats
from scipy.optimize import elementwise

from bedfast.models.base import GRAVITY
from bedfast.models.conduit.cycle import cycle_peak
from bedfast.models.conduit.friction import friction_factor
from bedfast.models.f109.loads import CURRENT_RATIO, HORIZONTAL, KEULEGAN_CARPENTER, VERTICAL
from bedfast.models.interpolation import bilinear, locate
from bedfast.models.stability.sinusoid import worst_sinusoidal_load
from bedfast.models.stability.steep import SteepFlow
from bedfast.models.waves import doppler, stokes
from bedfast.models.waves.dispersion import relative_depth, wave_number
from bedfast.reliability.distributions import GEV
from bedfast.reliability.extremes.families import FOR_MAXIMA
from bedfast.reliability.extremes.fitting.estimate import Samples
from bedfast.reliability.extremes.fitting.fit import fit_tail
from bedfast.reliability.extremes.fitting.profile import likelihood_region
from bedfast.reliability.problem import BLOCK_SIZE

RNG = np.random.default_rng(0)
PERIOD, DEPTH = RNG.uniform(6, 16, BLOCK_SIZE), RNG.uniform(20, 80, BLOCK_SIZE)
DRAG, INERTIA, SPEED, CURRENT = RNG.uniform(0.2, 1.5, (4, BLOCK_SIZE))


def scipy_peak(load, arguments, phases):
    """The best of a scan of `phases`, climbed by SciPy's vectorised minimiser."""
    step = phases[1] - phases[0]
    best = phases[load(phases[:, None], *arguments).argmax(axis=0)]
    bracket, within = (best - step, best, best + step), {"xatol": 1e-3}
    return -elementwise.find_minimum(lambda *x: -load(*x), bracket, args=arguments, tolerances=within).f_x


def dispersion():
    def theirs():
        deep = (2 * np.pi / PERIOD) ** 2 * DEPTH / GRAVITY
        start = deep / np.sqrt(np.tanh(deep))
        return optimize.newton(
            lambda x: x * np.tanh(x) - deep, start, lambda x: np.tanh(x) + x / np.cosh(x) ** 2, tol=1e-6
        )

    return "Dispersion relation", "`newton`", lambda: relative_depth(PERIOD, DEPTH), theirs


def doppler_shift():
    def miss(k, omega, depth, current):
        return np.sqrt(GRAVITY * k * np.tanh(k * depth)) + k * current - omega

    def theirs():
        omega, still = 2 * np.pi / PERIOD, wave_number(PERIOD, DEPTH)
        k = elementwise.find_root(miss, (still / 2, still), args=(omega, DEPTH, CURRENT)).x
        return 2 * np.pi / (omega - k * CURRENT)

    return "Doppler shift", "`find_root`", lambda: doppler.shift(PERIOD, DEPTH, CURRENT)[0], theirs


def colebrook():
    reynolds, roughness, scale = 1e6 * SPEED, 1e-4 * DRAG, 2 / np.log(10)

    def theirs():
        viscous = 2.51 * scale / reynolds
        root = special.wrightomega(roughness / 3.7 / viscous - np.log(viscous))
        return (scale * np.log(viscous * root)) ** -2

    return "Colebrook's equation", "`wrightomega`", lambda: friction_factor(reynolds, roughness), theirs


def sine_wave():
    def slope(phase, drag, inertia, speed, current):
        return inertia * np.cos(phase) - 2 * drag * speed * (speed * np.cos(phase) + current) * np.sin(phase)

    def theirs():
        phase = elementwise.find_root(slope, (0, np.pi / 2), args=inputs, tolerances={"xatol": 1e-4}).x
        return DRAG * (SPEED * np.cos(phase) + CURRENT) ** 2 + INERTIA * np.sin(phase)

    inputs = DRAG, INERTIA, SPEED, CURRENT
    return "Worst phase of a sine wave", "`find_root`", lambda: worst_sinusoidal_load(*inputs), theirs


def steep_wave():
    k = wave_number(PERIOD, DEPTH)

    def load(phase, first, second, k, omega, current, drag, inertia):
        u = first * np.cos(phase) + second * np.cos(2 * phase)
        a = (omega - k * u) * (first * np.sin(phase) + 2 * second * np.sin(2 * phase))
        return drag * (u + current) ** 2 + inertia * np.abs(a)

    flow = SteepFlow(np.pi / 2, CURRENT, np.pi / 2, stokes.bed_cycle(5.0, PERIOD, k, DEPTH))
    inputs = *stokes.harmonics(5.0, PERIOD, k, DEPTH), k, 2 * np.pi / PERIOD, CURRENT, DRAG, INERTIA
    return (
        "Worst phase of a Stokes wave",
        "`find_minimum`",
        lambda: flow.worst_load(DRAG, INERTIA, 0.0),
        lambda: scipy_peak(load, inputs, (np.arange(28) + 0.5) * np.pi / 28),
    )


def orbit():
    def load(cos, sin, drag, inertia, speed, current):
        return drag * (speed * cos + current) ** 2 + inertia * sin

    inputs, phases = (DRAG, INERTIA, SPEED, CURRENT), np.arange(16) * np.pi / 8
    return (
        "Peak over a conduit's orbit",
        "`find_minimum`",
        lambda: cycle_peak(load, inputs),
        lambda: scipy_peak(lambda phase, *rest: load(np.cos(phase), np.sin(phase), *rest), inputs, phases),
    )


def table():
    rows, columns, tables = CURRENT / SPEED, 5 * SPEED * PERIOD + 2.5, (HORIZONTAL, VERTICAL)
    grid = interpolate.RegularGridInterpolator((CURRENT_RATIO, KEULEGAN_CARPENTER), np.dstack(tables))

    def ours():
        cell = locate(CURRENT_RATIO, rows), locate(KEULEGAN_CARPENTER, columns)
        return np.array([bilinear(each, *cell) for each in tables])

    return "F109's two peak load tables", "`RegularGridInterpolator`", ours, lambda: grid((rows, columns)).T


def gumbel_sample():
    u, ours = RNG.standard_normal(BLOCK_SIZE), GEV(5.5, 0.6)
    return (
        "A Gumbel value from a normal one",
        "`log_ndtr`",
        lambda: ours.from_normal(u),
        lambda: 5.5 - 0.6 * np.log(-special.log_ndtr(u)),
    )


def refits():
    records = np.sort(stats.genextreme.rvs(0.1, size=(100, 60), random_state=RNG))
    return (
        "100 GEV fits",
        "`genextreme.fit`",
        lambda: Samples(FOR_MAXIMA["gev"], records, anchored=False).by_likelihood()[0][:, 1],
        lambda: np.array([stats.genextreme.fit(record, 0, loc=0, scale=1)[2] for record in records]),
    )


def seconds(work):
    timer = timeit.Timer(work, timer=process_time)
    number, first = timer.autorange()
    return min(first, *timer.repeat(2, number)) / number


def import_seconds():
    timed = "start = time.process_time(); import scipy.optimize; print(time.process_time() - start)"
    return float(subprocess.check_output([sys.executable, "-c", f"import time, scipy.special; {timed}"]))


if __name__ == "__main__":
    print("| Task | SciPy's | Takes, over bedfast's | Largest difference |\n| --- | --- | --- | --- |")
    solvers = dispersion, doppler_shift, colebrook, sine_wave, steep_wave, orbit
    for task in (*solvers, table, gumbel_sample, refits):
        label, peer, ours, theirs = task()
        ratio, difference = seconds(theirs) / seconds(ours), np.abs(theirs() / ours() - 1).max()
        print(f"| {label} | {peer} | {ratio:.1f} times | {difference:.0e} |")
    fit = fit_tail(FOR_MAXIMA["gev"], RNG.gumbel(size=30))
    print(f"\nA whole profile interval: {seconds(lambda: likelihood_region(fit)):.2f} s")
    print(f"Importing scipy.optimize: {import_seconds():.2f} s")
