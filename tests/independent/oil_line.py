"""Sliding of the example `oil-line`, from the equations of docs/sliding.md. Nothing is sampled for pf.

Wave and current are square on, so the worst phase lies in the quarter cycle in which velocity, current and
acceleration all act one way. It is found on a grid.
"""

from functools import cache

import numpy as np
from scipy import optimize, stats

G, WATER, DEPTH, CONCRETE = 9.80665, 1025.0, 40.0, 0.08


def lognormal(mean, cov):
    return stats.lognorm(np.sqrt(np.log(1 + cov**2)), scale=mean / np.sqrt(1 + cov**2))


INPUTS = {
    "waves.height": stats.gumbel_r(5.5, 0.6),
    "waves.period": lognormal(10, 0.08),
    "current.speed": lognormal(0.3, 0.3),
    "coefficients.drag": lognormal(0.9, 0.2),
    "coefficients.inertia": lognormal(3.29, 0.1),
    "coefficients.lift": lognormal(1.5, 0.2),
    "seabed.friction": lognormal(0.55, 0.15),
}
# Gauss-Hermite nodes for each input but the height. Twice as many move no pf by more than 0.2%.
NODES = (10, 24, 7, 3, 5, 7)


def pipe(concrete=CONCRETE):
    """The outer diameter in m and the submerged weight in N/m."""
    diameters = 0.36 + 2 * np.cumsum([0, 0.01, 0.005, concrete])
    areas = np.pi / 4 * diameters**2
    mass = np.diff(areas, prepend=0) @ [950, 7850, 1300, 3040]
    return diameters[-1], G * (mass - WATER * areas[-1])


def linear_wave(period, depth, diameter):
    """The velocity at the pipe's centre for each metre of wave height, and the breaking height."""
    deep = (2 * np.pi / period) ** 2 / G
    k = optimize.newton(lambda k: k * np.tanh(k * depth) - deep, deep, tol=1e-13)
    breaking = np.minimum(0.142 * 2 * np.pi / k * np.tanh(k * depth), 0.78 * depth)
    return np.pi / period * np.cosh(k * diameter / 2) / np.sinh(k * depth), breaking


def sliding(height, period, current, drag, inertia, lift, friction, phases=2001):
    """The wave's velocity, the margin and the utilisation."""
    diameter, weight = pipe()
    per_height, breaking = linear_wave(period, DEPTH, diameter)
    velocity = per_height * np.minimum(height, breaking)
    phase = np.linspace(0, np.pi / 2, phases)[:, None]
    pressure = WATER * diameter / 2 * (velocity * np.cos(phase) + current) ** 2
    acceleration = velocity * 2 * np.pi / period * np.sin(phase)
    force = drag * pressure + inertia * WATER * np.pi * diameter**2 / 4 * acceleration
    load = (force + friction * lift * pressure).max(axis=0).squeeze()
    return velocity, friction * weight - load, load / (friction * weight)


def from_normal(scores):
    return [each.isf(stats.norm.sf(u)) for each, u in zip(INPUTS.values(), scores, strict=True)]


def at_medians():
    return sliding(*(each.median() for each in INPUTS.values()))


def form_beta():
    """The distance to the nearest point of the limit state, by constrained minimisation."""
    on_limit = {"type": "eq", "fun": lambda u: sliding(*from_normal(u))[2] - 1}
    nearest = optimize.minimize(lambda u: u @ u, np.ones(len(INPUTS)), constraints=on_limit, tol=1e-8)
    assert nearest.success, nearest.message
    return np.sqrt(nearest.fun)


def sobol_indices():
    """The first and total order of the margin for each input, by SciPy."""
    indices = stats.sobol_indices(
        func=lambda x: sliding(*x, phases=31)[1], n=2**15, dists=list(INPUTS.values()), rng=1
    )
    return dict(zip(INPUTS, zip(indices.first_order, indices.total_order, strict=True), strict=True))


@cache
def _critical_velocities(concrete):
    """The least wave velocity that slides the pipe at each node, the periods, and each axis's weights."""
    diameter, weight = pipe(concrete)
    scores, weights = zip(*map(np.polynomial.hermite_e.hermegauss, NODES), strict=True)
    period, current, drag, inertia, lift, friction = np.ix_(*from_normal([0, *scores])[1:])
    quadratic = WATER * diameter / 2 * (drag + friction * lift)
    linear = inertia * WATER * np.pi * diameter**2 / 4 * 2 * np.pi / period
    spare, least = np.maximum(friction * weight - quadratic * current**2, 1e-30), np.inf
    for phase in np.linspace(0, np.pi / 2, 121):
        # The positive root u of quadratic (u cos φ + current)² + linear u sin φ = friction × weight.
        a = quadratic * np.cos(phase) ** 2
        b = 2 * quadratic * current * np.cos(phase) + linear * np.sin(phase)
        least = np.minimum(least, 2 * spare / (b + np.sqrt(b * b + 4 * a * spare)))
    return least, period, [each / each.sum() for each in weights]


@cache
def pf(depth=DEPTH, years=1, concrete=CONCRETE):
    """Exact in the wave's height, and by quadrature over the yearly inputs and then the lasting ones."""
    velocity, period, weights = _critical_velocities(concrete)
    per_height, breaking = linear_wave(period, depth, pipe(concrete)[0])
    height = velocity / per_height
    exceeded = np.where(height < breaking, INPUTS["waves.height"].sf(height), 0.0)
    annual = np.einsum("tu...,t,u->...", exceeded, *weights[:2])
    return float(np.einsum("dilf,d,i,l,f->", 1 - (1 - annual) ** years, *weights[2:]))


def concrete_for(target):
    return optimize.brentq(lambda value: np.log(pf(concrete=value) / target), CONCRETE, 0.12, xtol=1e-5)


def depth_for(target):
    return optimize.brentq(lambda value: np.log(pf(value) / target), 30, DEPTH, xtol=1e-3)
