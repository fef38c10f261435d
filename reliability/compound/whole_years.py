"""Whole years as one sample each, with an event of every class, for the methods that assume nothing."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy import special

from ..arrays import Array
from ..estimate import Estimate, Settings
from ..estimators import single_draw
from ..problem import BLOCK_SIZE, Problem, UndefinedMargin
from ..running import Runner, stream
from .following import PILOT_SIZE


@dataclass(frozen=True)
class _WholeYear(Problem):
    """The least margin of a year's events. Its rows are an `event`'s, and then the other events' own."""

    event: Problem = field(kw_only=True)

    @property
    def dimension(self) -> int:
        return self.event.dimension + (self.inputs.events_per_year - 1) * len(self.inputs.event_rows)

    def events(self, u: Array) -> Array:
        """Indexed by input, class and year."""
        inputs, rows = self.inputs, self.inputs.event_rows
        assert inputs.classes
        count, selector = inputs.classes.count, inputs.selector_row
        events = np.repeat(u[: inputs.dimension, None, :], count, axis=1)
        events[rows, 1:] = u[inputs.dimension :].reshape(len(rows), count - 1, -1)
        events[selector] = inputs.classes.scores_in(np.arange(count)[:, None], special.ndtr(events[selector]))
        return events

    def each_margin(self, u: Array) -> Array:
        """Indexed by class and year."""
        count = self.inputs.events_per_year
        width = max(4 * BLOCK_SIZE // count, 1)
        parts = (self.events(u[:, at : at + width]) for at in range(0, u.shape[1], width))
        margins = (self.event.unchecked_margins(part.reshape(len(part), -1)) for part in parts)
        return np.hstack([np.empty((count, 0)), *(each.reshape(count, -1) for each in margins)])

    def unchecked_margins(self, u: Array) -> Array:
        return np.asarray(self.each_margin(u).min(axis=0))

    def undefined_at(self, point: Array) -> UndefinedMargin:
        events = self.events(point[:, None])[..., 0]
        return self.event.undefined_at(events[:, np.isnan(self.event.unchecked_margins(events)).argmax()])


def counted_years(problem: Problem, settings: Settings, runner: Runner) -> Estimate:
    """`samples` are years, and the `budget` is of evaluations, of which a year takes one for each class."""
    count = problem.inputs.events_per_year
    whole = _WholeYear(problem.inputs, problem.margin, problem.name, event=problem)
    result = single_draw(whole, replace(settings, budget=max(settings.budget // count, 1)), runner)
    years, weights = result.points.reshape(whole.dimension, -1), result.weights
    failed = ~(whole.each_margin(years) >= 0)
    together = np.maximum(failed.sum(axis=0), 1)
    # One of its failing events, picked at random, stands for each year.
    picked = (failed * (1 + stream(settings.seed, "picked").random(failed.shape))).argmax(axis=0)
    points: Array = np.empty((problem.dimension, 0))
    if weights.size:
        points = whole.events(years)[:, picked, np.arange(picked.size)]
    shares = (failed / together) @ weights
    year = replace(
        result,
        evaluations=count * result.evaluations,
        points=points,
        history=tuple((count * row[0], *row[1:]) for row in result.history),
        class_shares=tuple((shares / shares.sum()).tolist()) if shares.any() else (),
    )
    share = float(together @ weights / weights.sum()) / count if weights.size else 1.0
    single = replace(year, pf=share * year.pf, weights=weights * together, history=(), class_shares=())
    return replace(year, single=single.thinned(PILOT_SIZE))
