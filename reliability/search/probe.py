"""The limit-state function, counting its evaluations."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..problem import Problem

# No input is taken further than this many standard deviations, beyond which lies 8e-24 of its probability.
REACH = 10.0


@dataclass
class Probe:
    """The limit-state function in standard normal space. It counts evaluations, and takes NaN as failure.

    A search visits inputs far too unlikely to matter, so NaN cannot stop it. Importance samples are
    drawn there instead, and they stop the run if that region carries any weight.
    """

    problem: Problem
    evaluations: int = 0
    undefined: Array | None = None

    @property
    def dimension(self) -> int:
        return self.problem.dimension

    def __call__(self, u: Array) -> Array:
        self.evaluations += u.shape[1]
        u = np.clip(u, -REACH, REACH)
        margins = self.problem.unchecked_margins(u)
        undefined = np.isnan(margins)
        if not undefined.any():
            return margins
        if self.undefined is None:
            self.undefined = u[:, undefined.argmax()]
        return np.where(undefined, -np.inf, margins)
