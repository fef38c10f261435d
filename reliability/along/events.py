"""Any place failing, where a year has an event of each of several classes and all places meet the same.

One event's failure is shared among the places, as a year's is without classes. Some of those failures are
then followed through the other events and years, and shared among all that fail any place. To try every
place in each of them would cost too much, so they go first to the few leading places, which between them
fail in nearly all that any does. A failure of the others counts only if no leader fails in the whole time.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array, Indices
from ..compound.following import PILOT_SIZE, Subsample, to_follow
from ..errors import ReliabilityError
from ..estimate import Settings
from ..estimators.tally import Tally
from ..running import stream
from .fields import Field
from .places import BLOCK, Place, Union

Mask = NDArray[np.bool_]

_PILOT_SAMPLES = 2048
# A place leads if it adds this share of the failures, or enough to be worth its cost on a long line.
_LEADING_SHARE = 0.005


class EventUnion(Union):
    """A second row of the points has the normal score of each failure's class."""

    def __init__(self, places: Sequence[Place], lengths: Mapping[str, float], settings: Settings, years: int):
        super().__init__(places, lengths, settings.seed, years)
        every = [place.problem.inputs.classes for place in places if place.problem.inputs.classes]
        self.classes = every[0]
        if len({(each.selector, each.count) for each in every}) > 1:
            raise ReliabilityError("the places along a line must all have the same classes of events.")
        if self.classes.selector in lengths:
            raise ReliabilityError(f"{self.classes.selector} is the same everywhere, so it has no length.")
        self.selector = self.names.index(self.classes.selector)
        self.own = [row for row, name in enumerate(self.names) if any(name in each.own for each in every)]
        self.leaders, self.some, self._cost = self._pilot(settings.cov)

    def block(self, index: int) -> Tally:
        rng = stream(self.seed, "line", self.years, index)
        u, weights, places = self._drawn(BLOCK, rng)
        width = self._width(1)
        for start in range(0, places.size, width):
            part = slice(start, start + width)
            field, failed, share = self._first_event(u[:, part], places[part], rng)
            shared = weights[part] * share
            chosen = self.some.chosen(field.shared, shared)
            led = np.asarray(failed[self.leaders].any(axis=0))
            gains = self._gains(field.columns(chosen), self.leaders, led[chosen], rng)
            weights[part] = self.some.reweighed(shared, chosen, gains)
        return Tally.of_block(BLOCK, np.vstack([places, u[self.selector]]), weights)

    def evaluations(self, samples: int, failures: int) -> float:
        return samples * (1 + self._cost) + failures * len(self.places)

    def class_shares(self, tally: Tally) -> tuple[float, ...]:
        return self.classes.shares(tally.points[1], tally.weights)

    def _pilot(self, cov: float) -> tuple[list[int], Subsample, float]:
        """The leaders, which failures to follow, and about how many evaluations that adds to a sample."""
        rng, count = stream(self.seed, "line pilot", self.years), self.classes.count
        u, weights, places = self._drawn(_PILOT_SAMPLES, rng)
        if not weights.sum() > 0:
            return [], Subsample(0.0, 0.0), 0.0
        field, failed, share = self._first_event(u, places, rng)
        weights = weights * share
        leaders = leading(failed, weights / weights.sum())
        chosen = rng.choice(weights.size, PILOT_SIZE, p=weights / weights.sum())
        gains = self._gains(
            field.columns(chosen), leaders, np.asarray(failed[leaders].any(axis=0))[chosen], rng
        )
        gains = np.maximum(gains, 1.0)
        # Over the two blocks that are the fewest.
        chance = to_follow(gains, self.years, count, cov) / (2 * BLOCK)
        sure = float(weights.sum()) / _PILOT_SAMPLES / chance
        cost = min(chance, weights.size / _PILOT_SAMPLES) * self.years * count * len(leaders)
        return leaders, Subsample(float(gains.mean()), sure), cost

    def _first_event(self, u: Array, places: Indices, rng: np.random.Generator) -> tuple[Field, Mask, Array]:
        """The line around each failure, which of its places fail, and the failure's share among them."""
        field = self.line.through(u, places, rng)
        failed = np.array([self._fails(at, field) for at in range(len(self.places))])
        failed[places, np.arange(places.size)] = True
        return field, failed, self.shares[places] / np.einsum("p,pn->n", self.shares, failed)

    def _gains(self, field: Field, leaders: Sequence[int], led: Mask, rng: np.random.Generator) -> Array:
        """How many times each failure counts. It is `led` if it fails one of the `leaders`."""
        events = self.years * self.classes.count
        others = [at for at in range(len(self.places)) if at not in leaders]
        gains, width = np.zeros(led.size), self._width(events)
        for start in range(0, led.size, width):
            part = np.arange(start, min(start + width, led.size))
            first = field.columns(part)
            later, own = self._whole_time(first, rng), self.classes.class_of(first.shared[self.selector])
            failures = self._other_failures(leaders, later, own)
            gains[part] = led[part] * events / (1 + failures)
            if (alone := np.flatnonzero(~led[part] & (failures == 0))).size:
                columns = (alone[:, None] * events + np.arange(events)).ravel()
                failures = self._other_failures(others, later.columns(columns), own[alone])
                gains[part[alone]] = events / (1 + failures)
        return gains

    def _whole_time(self, field: Field, rng: np.random.Generator) -> Field:
        """For each sample, an event of every class in its own year and then in each later one."""
        count, years = self.classes.count, self.line.redrawn(field, self.yearly, self.years, rng)
        years.shared[:, :: self.years] = field.shared
        for row, values in years.varying.items():
            values[:, :: self.years] = field.varying[row]
        events = self.line.redrawn(years, self.own, count, rng)
        fractions = rng.random((years.shared.shape[1], count))
        events.shared[self.selector] = self.classes.scores_in(np.arange(count), fractions).ravel()
        return events

    def _other_failures(self, places: Sequence[int], events: Field, own: Indices) -> Indices:
        """How many of each sample's `events` fail any of `places`, but for its `own` first event."""
        failed = np.zeros(events.shared.shape[1], dtype=bool)
        for at in places:
            failed |= self._fails(at, events)
        by_sample = failed.reshape(own.size, -1)
        by_sample[np.arange(own.size), own] = False
        return np.asarray(by_sample.sum(axis=1))


def leading(failed: Mask, shares: Array) -> list[int]:
    """The places that in turn explain the most of the failures that are left."""
    leaders: list[int] = []
    while (explained := np.einsum("pn,n->p", failed, shares)).max() > min(_LEADING_SHARE, 1 / len(failed)):
        leaders.append(int(explained.argmax()))
        shares = shares * ~failed[leaders[-1]]
    return leaders
