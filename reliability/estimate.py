"""What an estimator is asked for, and what it returns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import special

from .arrays import Array
from .search.guidance import Guidance
from .search.regions import Region


@dataclass(frozen=True)
class Settings:
    """Sampling stops at the coefficient of variation `cov`, or at the `budget`, unless `samples` fixes it.

    A costly margin is not sampled to below the `costly_cov`, where that is larger.
    """

    method: str = "auto"
    cov: float = 0.05
    samples: int | None = None
    budget: int = 100_000_000
    seed: int = 0
    costly_cov: float | None = field(default=None, repr=False, kw_only=True)

    @property
    def cov_if_costly(self) -> float:
        return max(self.cov, self.costly_cov or 0.0)


@dataclass(frozen=True)
class Estimate:
    """A failure probability with its 95% interval.

    `points` are samples that failed, as columns in standard normal space, and `weights` their relative
    shares of the probability. `history` has rows of evaluations, pf and the interval's two ends.
    `regions` are the failure regions from which it drew `samples`, which may be a like problem's.
    `own_regions` are those that its own search found, minor ones included.

    Where a year has several classes of events, each point is one event of a year that failed, and
    `class_shares` are the classes' parts of pf, if any sample failed. A year that several classes fail is
    shared equally among them. `single` is for one draw of the inputs, where this is for several.

    For a problem with a costly mode, `guidance` has each mode's, and `evaluations` are the costly ones.
    """

    pf: float
    interval: tuple[float, float]
    cov: float
    method: str
    evaluations: int
    converged: bool
    points: Array = field(repr=False, compare=False)
    weights: Array = field(repr=False, compare=False)
    history: tuple[tuple[int, float, float, float], ...] = field(default=(), repr=False)
    warnings: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)
    regions: tuple[Region, ...] = field(default=(), repr=False, compare=False)
    samples: int = field(default=0, repr=False, compare=False)
    own_regions: tuple[Region, ...] = field(default=(), repr=False, compare=False)
    class_shares: tuple[float, ...] = field(default=(), repr=False, kw_only=True)
    single: "Estimate | None" = field(default=None, repr=False, compare=False, kw_only=True)
    guidance: tuple[Guidance, ...] = field(default=(), repr=False, compare=False, kw_only=True)

    @property
    def beta(self) -> float:
        """The reliability index: infinite at a pf of 0 or 1."""
        return float(-special.ndtri(self.pf))

    @property
    def approximate(self) -> bool:
        """Whether it rests on no samples, as with FORM. Its interval is then 0 to 1."""
        return bool(self.details.get("approximation"))

    def verdict(self, target: float) -> str:
        """`meets` or `fails` only when the whole interval lies on that side of the target."""
        low, high = self.interval
        if high <= target:
            return "meets"
        return "fails" if low > target else "undecided"

    def within(self, least: float, most: float) -> "Estimate":
        """The estimate held between bounds that it can pass only by sampling error."""
        pf = min(max(self.pf, least), most)
        return replace(self, pf=pf, interval=(min(self.interval[0], pf), max(self.interval[1], pf)))

    def thinned(self, count: int) -> "Estimate":
        """With `count` failed samples of equal weight in place of all of them, to spare memory."""
        if self.weights.size <= count:
            return self
        running = np.cumsum(self.weights)
        kept = np.searchsorted(running, (np.arange(count) + 0.5) * running[-1] / max(count, 1))
        return replace(self, points=self.points[:, kept], weights=np.ones(count))

    def to_dict(self) -> dict[str, Any]:
        return {
            "pf": self.pf,
            "interval": list(self.interval),
            "cov": self.cov if math.isfinite(self.cov) else None,
            "beta": self.beta if math.isfinite(self.beta) else None,
            "method": self.method,
            "evaluations": self.evaluations,
            "converged": self.converged,
            **self.details,
        }
