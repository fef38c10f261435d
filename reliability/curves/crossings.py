"""The limit search: the values of a parameter at which a verdict turns from missing its target to meeting."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from ..estimate import Estimate
from ..running import storable

SCAN_POINTS = 13
_HALVINGS = 6
_MOST_POINTS = 60
_MOST_STEPS = 60
# In the reliability index, which is 0.2% of a pf of 1e-4.
_TOLERANCE = 5e-4
# A margin with no sampling error is scaled to this, so the tolerance is 5e-9 of its size.
_EXACT_SCALE = 1e5


class Excess(NamedTuple):
    """How far pf and the ends of its interval lie above a target, in units of the reliability index."""

    best: float
    low: float
    high: float

    @classmethod
    def of(cls, estimate: Estimate, target: float) -> "Excess":
        # With no failure seen, only the bound is known to hold.
        pfs = np.array([estimate.pf or estimate.interval[1], *estimate.interval])
        reach = special.ndtri(target)
        return cls(*np.clip(special.ndtri(pfs) - reach, -12, 12).tolist())

    @classmethod
    def exact(cls, size: float) -> "Excess":
        """With no sampling error, as for a code check."""
        return cls(size, size, size)

    @classmethod
    def worst(cls, excesses: Iterable["Excess"]) -> "Excess":
        return cls(*(max(column) for column in zip(*excesses, strict=True)))

    @property
    def decided(self) -> bool:
        return self.low > 0 or self.high <= 0


@storable("crossing")
@dataclass(frozen=True)
class Crossing:
    """pf equals the target at `required`. `value` is the end of its interval at which the target is met."""

    value: float
    required: float
    interval: tuple[float, float]
    meets_above: bool


Excesses = Callable[[float], Mapping[Any, Excess]]
Scanned = dict[float, Mapping[Any, Excess]]


def scan(
    excesses: Excesses,
    low: float,
    high: float,
    also: float | None = None,
    near: Sequence[Crossing] | None = None,
    *,
    one_way: bool = False,
) -> Scanned:
    """At even steps, the value `also`, and more wherever a verdict could change twice between two of them.

    `near` are a like problem's crossings, given only where each curve is monotonic. The range's ends and
    middle, and a value between each two crossings, are then enough, if they show the same turns as there
    and a value that meets the targets, or if the curves all go `one_way`, so that the verdict turns once.
    """
    steps = np.linspace(low, high, SCAN_POINTS).tolist()
    if near is not None:
        between = [(left.required + right.required) / 2 for left, right in pairwise(near)]
        scanned = _refined(excesses, [*steps[:: SCAN_POINTS // 2], *between], at_ends=False)
        worst = overall(scanned)
        turns = [worst[right].high <= 0 for _, right in brackets(worst)]
        alike = turns == [each.meets_above for each in near] and any(e.high <= 0 for e in worst.values())
        if alike or (one_way and len(turns) < 2 and all(each.decided for each in worst.values())):
            return scanned
    if also is not None and low < also < high and not np.isclose(steps, also, 0, 1e-9 * (high - low)).any():
        steps.append(also)
    return _refined(excesses, steps)


def overall(scanned: Scanned) -> dict[float, Excess]:
    return {value: Excess.worst(excesses.values()) for value, excesses in scanned.items()}


def _refined(excesses: Excesses, values: list[float], *, at_ends: bool = True) -> Scanned:
    """Without `at_ends`, a curve that comes nearest to its target at an end is trusted not to turn there."""
    scanned = {value: excesses(value) for value in sorted(values)}
    for _ in range(_HALVINGS):
        values = sorted(scanned)
        gaps = {pair for pair in pairwise(values) if _trade_places(*(scanned[value] for value in pair))}
        worst = [Excess.worst(scanned[value].values()) for value in values]
        for index in range(len(values)) if at_ends else range(1, len(values) - 1):
            around = slice(max(index - 1, 0), index + 2)
            if _could_turn_across(worst[index], worst[around]):
                gaps.update(pairwise(values[around]))
        for left, right in sorted(gaps)[: _MOST_POINTS - len(scanned)]:
            scanned[(left + right) / 2] = excesses((left + right) / 2)
    return dict(sorted(scanned.items()))


def _trade_places(left: Mapping[Any, Excess], right: Mapping[Any, Excess]) -> bool:
    """Whether both ends miss a target, but never the same one."""
    first, second = ({name for name, excess in end.items() if excess.best > 0} for end in (left, right))
    return bool(first and second and not first & second)


def _could_turn_across(here: Excess, around: list[Excess]) -> bool:
    """Whether the curve comes nearest to the target here, and is steep enough to pass it before it turns."""
    others = [other for other in around if other is not here]
    if not all(other.decided for other in others):
        return False
    side = 1 if others[0].best > 0 else -1
    gap, gaps = side * here.best, [side * other.best for other in others]
    return (gap > 0 or not here.decided) and abs(gap) <= min(gaps) and 2 * gap < max(gaps)


def brackets(scanned: Mapping[float, Excess]) -> list[tuple[float, float]]:
    """Neighbouring values with opposite verdicts. Undecided ones are skipped: noise is no crossing."""
    decided = [value for value in sorted(scanned) if scanned[value].decided]
    return [(a, b) for a, b in pairwise(decided) if (scanned[a].low > 0) != (scanned[b].low > 0)]


def _tolerance(excess: Excess) -> float:
    """A small part of the sampling error, unless that is too large to mean anything."""
    width = excess.high - excess.low
    return max(_TOLERANCE, 0.06 * width if width < 0.2 else 0.0)


def crossing(
    excess: Callable[[float], Excess], ends: Mapping[float, Excess], near: Sequence[Crossing] = ()
) -> Crossing:
    """Between the `ends` of a bracket, starting from any of a like problem's crossings that lies there.

    The interval holds the values whose verdict is undecided.
    """
    meeting, missing = sorted(ends, key=lambda value: ends[value].best)
    starts = [each.required for each in near if min(ends) < each.required < max(ends)]
    tried = {**ends, **{start: excess(start) for start in starts[:1]}}
    finest = abs(missing - meeting) * _TOLERANCE / (ends[missing].best - ends[meeting].best)

    def root(level: Callable[[Excess], float]) -> tuple[float, float]:
        """The values on the missing and the meeting side, which are the same unless pf jumps."""
        for step in range(_MOST_STEPS):
            path = sorted(tried, reverse=missing > meeting)
            pairs = (pair for pair in pairwise(path) if level(tried[pair[0]]) > 0 >= level(tried[pair[1]]))
            bad, good = next(pairs, (missing, meeting))
            nearest = min(bad, good, key=lambda value: abs(level(tried[value])))
            second = min(set(path) - {nearest}, key=lambda value: abs(level(tried[value])))
            here, there = level(tried[nearest]), level(tried[second])
            # The ends were estimated roughly, so their intervals say nothing of this one.
            if abs(here) <= _tolerance(tried[nearest]) and nearest not in ends:
                return nearest, nearest
            if abs(good - bad) <= finest:
                break
            guess = nearest - here * (second - nearest) / (there - here) if here != there else nearest
            # The index is nearly straight in most parameters. Halving now and then copes with the rest.
            if step % 4 == 3 or not min(bad, good) < guess < max(bad, good):
                guess = (bad + good) / 2
            if guess in tried:
                break
            tried[guess] = excess(guess)
        return bad, good

    required = root(lambda each: each.best)[1]
    value = root(lambda each: each.high + _tolerance(each))[1]
    limits = (root(lambda each: each.low - _tolerance(each))[0], required, value)
    return Crossing(value, required, (min(limits), max(limits)), meeting > missing)


def crossing_from_doubt(excess: Callable[[float], Excess], doubtful: float, meeting: float) -> Crossing:
    """Where the target is surely met, on the way from an end of the range whose verdict is undecided."""

    def upper_end(value: float) -> Excess:
        best, low, high = excess(value)
        return Excess(high, low + high - best, 2 * high - best)

    ends = {end: upper_end(end) for end in (doubtful, meeting)}
    value = crossing(upper_end, ends).value if ends[doubtful].best > 0 >= ends[meeting].best else meeting
    return Crossing(value, doubtful, (min(doubtful, value), max(doubtful, value)), meeting > doubtful)


def exact_crossings(margin: Callable[[float], float], low: float, high: float) -> list[Crossing]:
    """Where a margin with no sampling error changes its sign. NaN counts as failure."""
    margin = cache(margin)
    size = max((abs(margin(end)) for end in (low, high) if np.isfinite(margin(end))), default=0.0) or 1.0

    def excess(value: float) -> Excess:
        share = np.nan_to_num(-margin(value) / size, nan=1.0, posinf=1.0, neginf=-1.0)
        return Excess.exact(_EXACT_SCALE * float(share))

    scanned = overall(scan(lambda value: {"margin": excess(value)}, low, high))
    return [crossing(excess, {end: scanned[end] for end in ends}) for ends in brackets(scanned)]
