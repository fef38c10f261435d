"""Solves a design's runs in parallel, leaving out those that the cache holds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import ReliabilityError
from ..running import Runner
from .cache import Cache

Model = Callable[..., Any]


@dataclass
class Solver:
    """`stage` names the work on the progress bar. `unsaved` is set once the cache has refused a run."""

    model: Model
    runner: Runner
    cache: Cache | None = None
    stage: str = "solving the surrogate's runs"
    unsaved: bool = field(default=False, init=False)

    def solve(self, runs: Sequence[dict[str, float]]) -> list[Array]:
        """The response to each set of arguments. It is NaN where the model has no answer."""
        cache = self.cache
        stored = [cache.load(arguments) if cache else None for arguments in runs]
        missing = [arguments for arguments, cached in zip(runs, stored, strict=True) if cached is None]
        # Each run is stored as it ends, so an interrupt loses none. A cluster's workers have other disks.
        work = partial(_run, self.model, None if self.runner.cluster else cache)
        # A checkpoint knows runs only by their place in the list, which changes as the cache fills.
        runner = replace(self.runner, checkpoint=None)
        if missing and runner.progress:
            runner.progress(self.stage, 0.0)
        solved = runner.map(work, missing, stage=self.stage, processes=True) if missing else []
        for arguments, (response, saved) in zip(missing, solved, strict=True):
            if cache and not saved and not cache.store(arguments, response):
                self.unsaved = True
        fresh = (response for response, _ in solved)
        return [next(fresh) if cached is None else cached for cached in stored]


def _run(model: Model, cache: Cache | None, arguments: dict[str, float]) -> tuple[Array, bool]:
    returned = model(**arguments)
    try:
        response = np.asarray(returned, dtype=float)
    except (TypeError, ValueError):
        response = np.empty(0)
    if returned is None or not response.size:
        raise ReliabilityError(
            f"the model must return a number or an array of numbers, not {type(returned).__name__}. "
            "Return NaN where it has no answer."
        )
    return response, bool(cache and cache.store(arguments, response))
