"""Which alternative is best, and at what cost of failure another would be."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, TypeVar

import numpy as np

from .batches import Amount, Batched
from .weigh import Outcome

Name = TypeVar("Name")


@dataclass(frozen=True)
class Switch(Generic[Name]):
    """The best is `below` or `above`, as every loss is multiplied by less or more than `factor`."""

    factor: Amount
    below: Name
    above: Name


def least(measures: Mapping[Name, Batched]) -> list[Name]:
    """The one of the least mean, and then those that cannot be told from it."""
    first, *others = sorted(measures, key=lambda name: measures[name].mean)
    return [first, *(name for name in others if (measures[name] - measures[first]).amount.interval[0] <= 0)]


def switches(outcomes: Mapping[Name, Outcome]) -> list[Switch[Name]]:
    """Each total is a straight line in the cost of failure. These are the corners of the lowest."""
    lines = {name: (each.cost.mean, each.risk.mean) for name, each in outcomes.items()}
    order = [min(lines, key=lines.__getitem__)]
    while True:
        cost, risk = lines[order[-1]]
        safer = {
            name: ((own[0] - cost) / (risk - own[1]), own[1]) for name, own in lines.items() if own[1] < risk
        }
        if not safer:
            break
        order.append(min(safer, key=safer.__getitem__))
    return [
        Switch(_crossing(outcomes[below], outcomes[above]), below, above) for below, above in pairwise(order)
    ]


def _crossing(below: Outcome, above: Outcome) -> Amount:
    dearer, saved = above.cost - below.cost, below.risk - above.risk
    factor = dearer.mean / saved.mean
    # The error of the cost is carried as one of the risk, with which it shares its samples.
    error = (dearer.batches - dearer.mean) / factor if factor else np.zeros(1)
    least, most = Batched(saved.batches - error, saved.above, saved.below).amount.interval
    return Amount(factor, (dearer.mean / most, dearer.mean / least if least > 0 else math.inf))
