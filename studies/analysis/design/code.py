"""A study's code checks against the input that is varied."""

from collections.abc import Sequence

import numpy as np

from ...checks.binding import BoundCheck
from ..code.load_cases import LoadCase
from ..code.worst import candidate_count, candidates


def severities(
    check: BoundCheck, cases: Sequence[LoadCase], path: str, values: Sequence[float]
) -> dict[float, float]:
    """The highest utilisation or flotation at each value, over every load case, sector and water level.

    A value at which the check gives no number is left out, for the code check itself to refuse.
    """
    worst = np.zeros(len(values))
    for case in cases:
        trials = candidates(check, case)
        count = candidate_count(trials) or 1
        trials = {
            name: np.tile(each, len(values)) if np.ndim(each) else each for name, each in trials.items()
        }
        outcome = check.explain({**trials, path: np.repeat(values, count)})
        if outcome.utilisation is None:
            return {}
        flotation = outcome.case.explanation.details.get("flotation_utilisation", (0.0,))[0]
        sizes = np.where(np.isnan(outcome.margin), np.nan, np.maximum(outcome.utilisation, flotation))
        worst = np.maximum(worst, np.broadcast_to(sizes, len(values) * count).reshape(-1, count).max(axis=1))
    return {value: size for value, size in zip(values, worst.tolist(), strict=True) if not np.isnan(size)}
