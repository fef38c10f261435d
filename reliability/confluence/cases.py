"""The disjoint ways in which a horizon can turn out: which events meet, and which pass alone."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import ReliabilityError
from .events import Event, Schedule, Times
from .exact import exact_probability

MOST_CASE_EVENTS = 6
_BLOCK = 50_000
_BLOCKS = 8
# A case that the simulation never met, and that is left less than this share, is only its noise.
_NOISE = 0.05
_RARE = 0.2

Groups = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Case:
    """One outcome. `groups` are the largest sets of events under way together; every event is in one."""

    groups: Groups
    probability: float


def disjoint_cases(schedule: Schedule, names: Sequence[str], rng: np.random.Generator) -> list[Case]:
    """Every way in which the named events can meet, likeliest first. The probabilities sum to 1.

    A case with two or more separate meetings, such as a storm that sees first a current and then a
    tsunami, is simulated. A case with one meeting gets what that confluence's exact probability leaves.
    """
    if len(names) > MOST_CASE_EVENTS:
        raise ReliabilityError(f"at most {MOST_CASE_EVENTS} events can change the inputs, not {len(names)}")
    simulated = _simulate(schedule, names, rng)
    probabilities = {
        groups: p for groups, p in simulated.items() if sum(len(group) > 1 for group in groups) > 1
    }
    meetings = [met for size in range(len(names), 1, -1) for met in itertools.combinations(names, size)]
    for met in [*meetings, ()]:
        whole = exact_probability(schedule, met) if met else 1.0
        left = whole - sum(
            p for groups, p in probabilities.items() if any(set(met) <= set(g) for g in groups)
        )
        groups = _ordered([met, *((name,) for name in names if name not in met)], names)
        if left > _NOISE * whole or (left > 0 and groups in simulated):
            probabilities[groups] = left
    total = sum(probabilities.values())
    return sorted(
        (Case(groups, p / total) for groups, p in probabilities.items()), key=lambda case: -case.probability
    )


def _ordered(groups: Sequence[tuple[str, ...]], names: Sequence[str]) -> Groups:
    return tuple(sorted(filter(None, groups), key=lambda group: (-len(group), [*map(names.index, group)])))


def _simulate(schedule: Schedule, names: Sequence[str], rng: np.random.Generator) -> dict[Groups, float]:
    pairs = list(itertools.combinations(names, 2))
    totals = np.zeros(2 ** len(pairs))
    for _ in range(_BLOCKS):
        starts, weight = _draw(schedule, schedule.with_drivers(names), rng)
        code = np.zeros(_BLOCK, dtype=np.int64)
        for bit, (one, other) in enumerate(pairs):
            lead = starts[other] - starts[one]
            code += ((lead < schedule[one].duration) & (-lead < schedule[other].duration)) << bit
        totals += np.bincount(code, weight, totals.size)
    cases: dict[Groups, float] = defaultdict(float)
    for seen in np.flatnonzero(totals):
        meeting = {pair for bit, pair in enumerate(pairs) if seen >> bit & 1}
        cases[_largest_groups(names, meeting)] += float(totals[seen]) / (_BLOCK * _BLOCKS)
    return cases


def _largest_groups(names: Sequence[str], meeting: set[tuple[str, str]]) -> Groups:
    """Spans of time that meet in pairs all share a moment, so the pairs settle the groups."""
    groups: list[tuple[str, ...]] = []
    for size in range(len(names), 0, -1):
        for group in itertools.combinations(names, size):
            together = meeting.issuperset(itertools.combinations(group, 2))
            if together and not any(set(group) <= set(larger) for larger in groups):
                groups.append(group)
    return _ordered(groups, names)


def _draw(
    schedule: Schedule, events: Sequence[Event], rng: np.random.Generator
) -> tuple[dict[str, Times], Times]:
    """Start times with meetings made common, and the weights that undo that."""
    reach = sum(event.duration for event in events)
    starts: dict[str, Times] = {}
    weight = np.ones(_BLOCK)
    for event in events:
        start = event.draw_starts(schedule.horizon, _BLOCK, rng)
        ratio = np.ones(_BLOCK)
        # Overlapping an earlier event, or near enough for a later one to bridge the two.
        near = [(at - event.duration, event.duration + schedule[n].duration) for n, at in starts.items()]
        near += [(at - reach, 2 * reach) for at in starts.values()]
        # Steering toward what is common anyway would only add noise.
        windows = [(low, width) for low, width in near if width < _RARE * event.open_time(schedule.horizon)]
        if windows:
            choice = rng.integers(len(windows) + len(starts), size=_BLOCK)
            for index, (low, width) in enumerate(windows):
                start = np.where(choice == index, low + width * rng.random(_BLOCK), start)
            natural = event.start_density(start, schedule.horizon)
            steered = sum(((start >= low) & (start <= low + width)) / width for low, width in windows)
            proposal = (len(starts) * natural + steered) / (len(windows) + len(starts))
            ratio = np.divide(natural, proposal, out=np.zeros(_BLOCK), where=natural > 0)
        if event.comes_with is not None:
            attached = rng.random(_BLOCK) < event.share
            delay = rng.uniform(*event.delays(schedule[event.comes_with]), _BLOCK)
            start = np.where(attached, starts[event.comes_with] + delay, start)
            ratio[attached] = 1.0
        starts[event.name] = start
        weight *= ratio
    return starts, weight
