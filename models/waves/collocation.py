"""Fourier collocation for the steady wave (the method of Rienecker and Fenton), in units of g and the depth.

Seen from the moving crest, the stream function is ψ = −c z + Σ B_j sinh(jk(1 + z)) / cosh(jk) cos(jkx). The
surface must be a streamline at constant pressure at N + 1 points from crest to trough. Newton's method solves
that with an exact Jacobian, while the height is raised in steps from a nearly linear wave.

The unknowns are kept in one vector: k, c, the surface's ψ, Bernoulli's constant, η_0…η_N, B_1…B_N.
"""

import numpy as np

from ..base import GRAVITY, Array, ModelError, Values
from .dispersion import relative_depth
from .doppler import shift

MOST_TERMS = 200
# A rise between crest and trough above this share of the height is a second crest, not truncation ripple.
RIPPLE = 1e-4


def highest_wave(length_over_depth: Values) -> Values:
    """H/d of the highest steady wave, from its own L/d.

    A ratio of cubics, for any L/d: Fenton's (1990) fit to Williams's results, second-hand.

    >>> round(highest_wave(10.0), 3)
    0.71
    """
    x = length_over_depth
    return (
        x
        * (0.141063 + x * (0.0095721 + x * 0.0077829))
        / (1 + x * (0.078834 + x * (0.0317567 + x * 0.0093407)))
    )


def depth_factors(kz: Array, kd: Array) -> tuple[Array, Array]:
    """sinh(kd + kz) / cosh kd and cosh(kd + kz) / cosh kd, with no overflow in deep water."""
    rising, falling, scale = np.exp(kz), np.exp(-kz - 2 * kd), 1 + np.exp(-2 * kd)
    return (rising - falling) / scale, (rising + falling) / scale


def steady_wave(height: float, period: float, current: float) -> tuple[float, Array, Array]:
    """k, the coefficients B_j and the surface η_m of the wave with one crest."""
    own_period, blocked = shift(period / np.sqrt(GRAVITY), 1.0, current * np.sqrt(GRAVITY))
    if blocked:
        raise ModelError("The opposing current blocks a wave of this period.")
    k = float(relative_depth(own_period, 1.0))
    speed = np.sqrt(np.tanh(k) / k)
    terms = _terms(k, height)
    state = np.concatenate([[k, speed, 0, speed**2 / 2], np.zeros(2 * terms + 1)])
    slope = np.zeros_like(state)
    slope[4 : terms + 5] = np.cos(np.linspace(0, np.pi, terms + 1)) / 2
    slope[terms + 5] = speed / (2 * np.tanh(k))

    # Long waves have neighbouring solutions with several crests: start where the Ursell number is small.
    reached, step = 0.0, min(0.3 * float(highest_wave(2 * np.pi / k)), 0.3 * k * k)
    least = min(step, height) / 64
    while reached < height:
        goal = min(reached + step, height)
        found = _newton(state + (goal - reached) * slope, goal, period, current, final=goal == height)
        if found is None:
            step = (goal - reached) / 2
            if step < max(least, reached / 400):
                raise ModelError(
                    f"No steady wave was found above {reached / height:.0%} of this height: "
                    "the wave is at or past breaking."
                )
            continue
        (state, slope), reached = found, goal
        step = min(2 * step, 0.3 * float(highest_wave(2 * np.pi / state[0])))
    return float(state[0]), state[terms + 5 :], state[4 : terms + 5]


def _terms(k: float, height: float) -> int:
    """Enough terms to draw a narrow crest, but so few that exp(N k H) leaves the equations well posed."""
    return int(np.clip(min(14 + 14 * np.sqrt(height) / k, 22 / (k * height)), 8, MOST_TERMS))


def _newton(
    state: Array, height: float, period: float, current: float, *, final: bool
) -> tuple[Array, Array] | None:
    """The solution near `state` and its rate of change with height, or None if there is no sound one."""
    terms = (state.size - 5) // 2
    sides = np.zeros((state.size, 2))
    sides[1, 1] = 1
    last = np.inf
    for _ in range(12):
        with np.errstate(all="ignore"):
            sides[:, 0], jacobian = _equations(state, height, period, current)
        if not np.isfinite(jacobian).all():
            return None
        change, slope = np.linalg.solve(jacobian, sides).T
        state = state - change
        size = np.abs(change[4 : terms + 5]).max() / height
        if size < (1e-6 if final else 1e-3):
            one_crest = np.diff(state[4 : terms + 5]).max() < RIPPLE * height
            steady = state[0] > 0 and height < highest_wave(2 * np.pi / state[0])
            return (state, slope) if one_crest and steady else None
        if not size < min(last, 0.5):
            return None
        last = size
    return None


def _equations(state: Array, height: float, period: float, current: float) -> tuple[Array, Array]:
    """Residuals and Jacobian. Rows: mean level, height, period, then ψ and the pressure at each point."""
    terms = (state.size - 5) // 2
    k, speed, flux, head = state[:4]
    eta, b = state[4 : terms + 5], state[terms + 5 :]
    j, points = np.arange(1, terms + 1), np.arange(terms + 1)
    jk = j * k
    turn = np.arange(2 * terms) * (np.pi / terms)
    phase = np.outer(points, j) % (2 * terms)
    cos, sin = np.cos(turn)[phase], np.sin(turn)[phase]
    sinh, cosh = depth_factors(np.outer(eta, jk), jk)
    sc, cc, ss, cs = sinh * cos, cosh * cos, sinh * sin, cosh * sin
    b1, b2, tanh = jk * b, jk * jk * b, np.tanh(jk)
    u, w = cc @ b1 - speed, ss @ b1
    du_dz, dw_dz = sc @ b2, cs @ b2
    mean = np.r_[0.5, np.ones(terms - 1), 0.5] / terms

    residuals = np.concatenate(
        [
            [mean @ eta, eta[0] - eta[-1] - height, k * (speed + current) * period - 2 * np.pi],
            sc @ b - speed * eta - flux,
            (u * u + w * w) / 2 + eta - head,
        ]
    )
    jacobian = np.zeros((state.size, state.size))
    jacobian[0, 4 : terms + 5] = mean
    jacobian[1, [4, terms + 4]] = 1, -1
    jacobian[2, :2] = (speed + current) * period, k * period
    streamline, pressure = jacobian[3 : terms + 4], jacobian[terms + 4 :]
    streamline[:, 0] = ((1 + eta) * (u + speed) - sc @ (b1 * tanh)) / k
    streamline[:, 1], streamline[:, 2] = -eta, -1
    streamline[points, points + 4] = u
    streamline[:, terms + 5 :] = sc
    du_dk = (u + speed + (1 + eta) * du_dz - cc @ (b2 * tanh)) / k
    dw_dk = (w + (1 + eta) * dw_dz - ss @ (b2 * tanh)) / k
    pressure[:, 0] = u * du_dk + w * dw_dk
    pressure[:, 1], pressure[:, 3] = -u, -1
    pressure[points, points + 4] = u * du_dz + w * dw_dz + 1
    pressure[:, terms + 5 :] = (u[:, None] * cc + w[:, None] * ss) * jk
    return residuals, jacobian
