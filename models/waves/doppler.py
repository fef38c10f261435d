"""The shift of a wave's period by a current, and the opposing current that blocks the wave."""

import numpy as np

from ..base import GRAVITY, Array, Mask, Values
from .dispersion import relative_depth


def shift(period: Values, depth: Values, current: Values) -> tuple[Array, Mask]:
    """The wave's own period, as seen from the moving water, and whether the current blocks the wave.

    Solves ω = σ + kU with σ² = g k tanh kd, for the period 2π/ω seen from the bed (s), the depth (m) and the
    current U along the direction of travel (m/s). An opposing current at or above the group velocity leaves
    no root. Such a wave is given the own period that it has at the point of blocking, where the two roots
    meet, so the result is continuous, and it is flagged.
    This is linear theory, on a current that is uniform over the depth.

    >>> own, blocked = shift(10.0, 40.0, 1.0)
    >>> round(float(own), 3), bool(blocked)
    (10.658, False)
    """
    scale = np.sqrt(depth / GRAVITY)
    omega, froude = np.broadcast_arrays(2 * np.pi * scale / period, current * scale / depth)
    shape, omega, froude = omega.shape, omega.ravel(), froude.ravel()
    kd = np.ravel(np.broadcast_to(relative_depth(period, depth), shape)).copy()
    blocked = np.zeros(kd.size, dtype=bool)
    # σ + kU is concave in k. From the still-water root Newton's method rises steadily to the root against a
    # current, so a slope that reaches zero first proves blocking.
    active = np.arange(kd.size)
    for _ in range(60):
        x, drift = kd[active], froude[active]
        sigma, group = _frequency(x)
        stopped = group + drift <= 0
        step = np.where(stopped, 0, (omega[active] - sigma - x * drift) / np.where(stopped, 1, group + drift))
        kd[active] = np.maximum(x + step, x / 4)
        blocked[active[stopped]] = True
        active = active[np.abs(step) > 1e-7 * x]
        if not active.size:
            break
    if blocked.any():
        kd[blocked] = _blocking_point(omega[blocked])
    return np.asarray(2 * np.pi * scale / _frequency(kd)[0].reshape(shape)), blocked.reshape(shape)


def _frequency(kd: Array) -> tuple[Array, Array]:
    """σ and the group velocity, in units of g and the depth."""
    tanh = np.tanh(kd)
    sigma = np.sqrt(kd * tanh)
    return sigma, (tanh + kd * (1 - tanh * tanh)) / (2 * sigma)


def _blocking_point(omega: Array) -> Array:
    """The kd at which a current equal to the group velocity gives this frequency: σ − k c_g = ω."""
    # Start from the shallow (ω = kd³/3) and deep (ω = √kd / 2) limits, and refine on logarithms.
    kd = np.cbrt(3 * omega) + 4 * omega**2
    for _ in range(30):
        sigma, group = _frequency(kd)
        kd = kd * (omega / (sigma - kd * group)) ** (1 / (0.5 + 2.5 / (1 + (kd / 2) ** 2)))
    return kd
