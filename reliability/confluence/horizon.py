"""The probability of failure over a horizon, as a sum over its disjoint cases."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ..estimate import Estimate
from .cases import Case

# Cases are estimated until those left, with only their bounds, could move the total by less than this.
TOLERANCE = 0.01

Combination = tuple[str, ...]


@dataclass(frozen=True)
class CaseFailure:
    """pf given the case. Without an `estimate` it is an upper bound: the sum over the case's combinations."""

    case: Case
    pf: float
    interval: tuple[float, float]
    estimate: Estimate | None


@dataclass(frozen=True)
class HorizonFailure:
    cases: tuple[CaseFailure, ...]

    @property
    def pf(self) -> float:
        return self._total([each.pf for each in self.cases])

    @property
    def interval(self) -> tuple[float, float]:
        """The cases share random numbers, so their errors are added in full."""
        lows, highs = zip(*(each.interval for each in self.cases), strict=True)
        return self._total(lows), self._total(highs)

    def _total(self, values: Sequence[float]) -> float:
        weights = [each.case.probability for each in self.cases]
        return math.fsum(map(math.prod, zip(weights, values, strict=True))) / math.fsum(weights)


def horizon_failure(
    cases: Sequence[Case],
    estimates: Mapping[Combination, Estimate],
    any_of: Callable[[Sequence[Combination]], Estimate],
) -> HorizonFailure:
    """Σ P(case) P(failure | case).

    `estimates` has pf in each combination of events, the empty one included. A case fails if any
    combination that it passes through does. Those failures share the pipe's own uncertainty, so they do
    not add: `any_of` estimates their union.
    """
    passed = {
        case: [names for names in estimates if any(set(names) <= set(group) for group in case.groups)]
        for case in cases
    }
    failures, bound_widths, least = {}, {}, 0.0
    for case, combinations in passed.items():
        parts = [estimates[names] for names in combinations]
        low, high = max(part.pf for part in parts), min(sum(part.pf for part in parts), 1.0)
        interval = max(part.interval[0] for part in parts), min(sum(part.interval[1] for part in parts), 1.0)
        failures[case] = CaseFailure(case, high, interval, None)
        bound_widths[case] = case.probability * (high - low)
        least += case.probability * low
    for case in sorted(cases, key=lambda case: -bound_widths[case]):
        if sum(bound_widths.values()) <= TOLERANCE * least:
            break
        union = any_of(passed[case])
        # An estimate that was raised to the pf of one of its parts keeps its room above.
        low, high = union.interval
        failures[case] = CaseFailure(case, union.pf, (low, min(max(high, 2 * union.pf - low), 1.0)), union)
        del bound_widths[case]
    return HorizonFailure(tuple(failures.values()))
