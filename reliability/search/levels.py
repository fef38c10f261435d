"""One run of subset simulation (Au and Beck, 2001), by adaptive conditional sampling."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .probe import Probe

KEPT_SHARE = 0.2
DEEPEST = 1e-15
_ACCEPTANCE = 0.4
_MOST_LEVELS = 60
_LONGEST_CHAIN = 25


@dataclass(frozen=True)
class Descent:
    """`points` failed, and their region has about this `probability`.

    If none did, it is the probability of the last level, which is `flat` if the margin could not be lowered.
    `first` are the lowest points of the first level, and `lowest` is the least margin that was met.
    """

    points: Array
    probability: float
    levels: int
    flat: bool
    first: Array
    lowest: float


def descend(probe: Probe, u: Array, margins: Array, size: int, rng: np.random.Generator) -> Descent:
    """Lower the threshold on the margin from the crude sample `u`, through levels of about `size` points."""
    kept = int(KEPT_SHARE * size)
    first = u[:, np.argsort(margins)[:kept]]
    probability, step, level = 1.0, 0.8, 0
    while level < _MOST_LEVELS:
        threshold = _next_threshold(margins, kept)
        if threshold is None or threshold <= 0 or probability < DEEPEST:
            break
        inside = margins < threshold
        probability *= float(inside.mean())
        u, margins, step = _grow(probe, u[:, inside], margins[inside], threshold, size, step, rng)
        level += 1
    failed = margins < 0
    if failed.any():
        probability *= float(failed.mean())
    return Descent(u[:, failed], probability, level, threshold is None, first, float(margins.min()))


def _next_threshold(margins: Array, kept: int) -> float | None:
    """A value with about `kept` margins strictly below it, however many are tied."""
    threshold = np.partition(margins, kept)[kept]
    if threshold < 0 or threshold > margins.min():
        return float(threshold)
    higher = margins[margins > threshold]
    return float(higher.min()) if higher.size else None


def _grow(
    probe: Probe, u: Array, margins: Array, threshold: float, size: int, step: float, rng: np.random.Generator
) -> tuple[Array, Array, float]:
    """Markov chains from the seeds `u` that leave the normal distribution below the threshold unchanged."""
    if margins.size > size // 2:
        chosen = rng.choice(margins.size, size // 2, replace=False)
        u, margins = u[:, chosen], margins[chosen]
    seeds = margins.size
    spread = np.maximum(u.std(axis=1, keepdims=True), 1e-9) if seeds > 30 else np.ones((len(u), 1))
    copies = math.ceil(size / (_LONGEST_CHAIN * seeds))
    u, margins = np.tile(u, copies), np.tile(margins, copies)
    states = [(u, margins)]
    for _ in range(round(size / margins.size) - 1):
        sigma = np.minimum(step * spread, 1.0)
        trial = np.sqrt(1 - sigma**2) * u + sigma * rng.standard_normal(u.shape)
        trial_margins = probe(trial)
        accepted = trial_margins < threshold
        u, margins = np.where(accepted, trial, u), np.where(accepted, trial_margins, margins)
        states.append((u, margins))
        step = min(step * math.exp(1.5 * (accepted.mean() - _ACCEPTANCE)), 3.0)
    return np.hstack([state[0] for state in states]), np.concatenate([state[1] for state in states]), step
