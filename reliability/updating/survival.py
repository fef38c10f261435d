"""That no margin was negative, in one event or in a number of years.

Its likelihood is found by line sampling. Each line has its own yearly inputs, runs in the direction in which
the lasting inputs most change a margin, and is searched for where it turns from failure to survival. So a
sharp edge stays sharp, however far out it lies.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce

import numpy as np

from ..along.events import leading
from ..arrays import Array, Draws, Indices
from ..estimate import Settings
from ..estimators.points import scrambled_points
from ..inputs import RandomInputs
from ..problem import Problem
from ..running import stream
from .lines import Crossings, likelihood_ridge
from .posterior import IMPOSSIBLE, Fit, Posterior, lasting_names, margins_at
from .ridge import slopes, widened

_PILOT, _PILOT_SPREAD, _SLOPES = 4096, 3.0, 128
_LINE_SPREAD = 2.0
# At the usual cov: the lines, and the evaluations that choosing their worst events may take.
_LINES, _FEWEST_LINES, _MOST_LINES, _BUDGET = 8192, 1024, 65_536, 2_000_000
_WORST_EVENTS, _MOST_PLACES = 3, 8
# A ridge is exact if crossings lie within this distance of where they would on other lines.
_EXACT, _CROSSINGS_TRIED = 0.02, 256
_AT_ONCE = 65_536

# By name, each yearly input's standard normal variable, with a row to an event and a column to a sample.
Events = dict[str, Array]


@dataclass(frozen=True)
class _StatedInputs(RandomInputs):
    """Some yearly inputs have these normal `scores`, and the yearly ones correlated with them follow."""

    scores: Mapping[str, float] = field(kw_only=True)

    def correlated(self, u: Array) -> Array:
        held, rows = [self.names.index(name) for name in self.scores], self.yearly_rows
        mixing = super().correlated(np.eye(self.dimension))
        pull = np.einsum("iy,yh->ih", mixing[:, rows], np.linalg.pinv(mixing[np.ix_(held, rows)]))
        scores = super().correlated(u)
        misfit = np.array([*self.scores.values()])[:, None] - scores[held]
        return np.asarray(scores + np.einsum("ih,hn->in", pull, misfit))


def in_event(problem: Problem, values: Mapping[str, float], scores: Mapping[str, float]) -> Problem:
    """In one event, where the margin reads these `values` and some yearly inputs had these normal scores."""
    own = problem.inputs
    known = {name: score for name, score in scores.items() if name in own.marginals and np.isfinite(score)}
    parts = own.marginals, own.correlations, own.yearly
    stated = {name: np.float64(value) for name, value in values.items()}
    return Problem(
        _StatedInputs(*parts, scores=known) if known else RandomInputs(*parts),
        lambda draws: problem.margin({**draws, **stated}),  # type: ignore[dict-item]
        problem.name,
    )


@dataclass(frozen=True, eq=False)
class Survival:
    """`checks` has each check's problem at every place. All places meet the same events."""

    label: str
    checks: Sequence[Sequence[Problem]]
    years: int = 1

    @cached_property
    def names(self) -> tuple[str, ...]:
        """With no lasting input it has one row that nothing reads, so that its chance is still known."""
        names = dict.fromkeys(name for problem in self._problems for name in lasting_names(problem))
        return tuple(names) or ("no input",)

    @property
    def cost(self) -> int:
        return self._events_each * sum(map(len, self._leaders))

    def log_likelihood(self, rows: Draws, rng: np.random.Generator) -> Array:
        count = len(rows[self.names[0]])
        # In no order, since the later half are spread out.
        order = rng.permutation(count)
        _, events, weights = self._drawn(0, count, rng)
        least = _least(self._chosen(), {name: row[order] for name, row in rows.items()}, events).min(axis=0)
        likelihood = np.empty(count)
        likelihood[order] = weights * (least >= 0)
        with np.errstate(divide="ignore"):
            return np.log(likelihood)

    def fit(self, before: Posterior, settings: Settings, rng: np.random.Generator) -> Fit:
        """A ridge for each check: the chance that it held, given that those before it did."""
        fit, effort = Fit((), 1.0), (0.05 / min(settings.cov, 0.05)) ** 2
        wanted = np.clip(
            effort * min(_LINES / len(self.checks) ** 2, _BUDGET / self.cost), _FEWEST_LINES, _MOST_LINES
        )
        for index in range(len(self.checks)):
            so_far = replace(before, fits=(*before.fits, (self, fit)))
            if heading := self._heading(so_far, self._leaders[index], rng):
                own = self._ridge(so_far, index, *heading, 2 ** int(np.log2(wanted)), rng)
                fit = Fit((*fit.ridges, *own.ridges), fit.chance * own.chance, fit.exact and own.exact)
            if fit.chance < IMPOSSIBLE:
                break
        return fit

    @property
    def _problems(self) -> list[Problem]:
        return [problem for places in self.checks for problem in places]

    @cached_property
    def _yearly(self) -> list[str]:
        every = (problem.inputs for problem in self._problems)
        return list(dict.fromkeys(name for own in every for name in own.names if name in own.yearly))

    @cached_property
    def _events_each(self) -> int:
        return self.years * max(each.inputs.events_per_year for each in self._problems) if self._yearly else 1

    @cached_property
    def _leaders(self) -> list[list[Problem]]:
        """Of each check's places, the few that between them fail in nearly all that any does."""
        names = [*self.names, *self._yearly]
        u, _ = widened(stream(0, "leaders").standard_normal((len(names), _PILOT // 2)), _PILOT_SPREAD)
        rows, leaders = dict(zip(names, u, strict=True)), []
        for places in self.checks:
            failed = np.array([margins_at(problem, rows) < 0 for problem in places])
            some = np.asarray(failed.any(axis=0), dtype=float)
            chosen = leading(failed, some / max(some.sum(), 1)) if places[1:] else []
            leaders.append([places[index] for index in chosen[:_MOST_PLACES] or [0]])
        return leaders

    def _chosen(self, checks: int | None = None) -> list[Problem]:
        return [problem for places in self._leaders[:checks] for problem in places]

    def _drawn(self, lasting: int, count: int, rng: np.random.Generator) -> tuple[Array, Events, Array]:
        """So many `lasting` rows, the events and the weights. Spread-out samples reach a lucky survival."""
        if self._events_each == 1:
            rows = lasting + len(self._yearly)
            half = (
                [scrambled_points(rng, rows, size) for size in (count // 2, count - count // 2)]
                if rows
                else []
            )
            u, weights = widened(np.hstack(half or [np.empty((0, count))]), _LINE_SPREAD)
            return u[:lasting], dict(zip(self._yearly, u[lasting:, None], strict=True)), weights
        classes = [each.inputs.classes for each in self._problems if each.inputs.classes]
        each_year, events = self._events_each // self.years, {}
        for name in self._yearly:
            if classes and name == classes[0].selector:
                which = np.arange(self._events_each)[:, None] % each_year
                events[name] = classes[0].scores_in(which, rng.random((self._events_each, count)))
            elif any(name in each.own for each in classes):
                events[name] = rng.standard_normal((self._events_each, count))
            else:
                events[name] = np.repeat(rng.standard_normal((self.years, count)), each_year, axis=0)
        return rng.standard_normal((lasting, count)), events, np.ones(count)

    def _heading(
        self, before: Posterior, places: Sequence[Problem], rng: np.random.Generator
    ) -> tuple[Array, float] | None:
        """The direction that most changes a check's margin where it turns, and how far along that is."""
        size = len(before.names)
        u, weights = widened(rng.standard_normal((size + len(self._yearly), _PILOT)), _PILOT_SPREAD)

        def margin(points: Array, yearly: Array) -> Array:
            events = dict(zip(self._yearly, yearly[:, None], strict=True))
            return _least(places, before.rows(points), events).ravel()

        failed = margin(u[:size], u[size:]) < 0
        if not failed.any():
            return None
        rarer = failed if failed.all() or weights[failed].sum() < weights[~failed].sum() else ~failed
        odds = np.maximum(weights, 1e-300) * rarer
        near = u[:, rng.choice(_PILOT, _SLOPES, p=odds / odds.sum())]
        each = slopes(lambda points: margin(points, near[size:]), near[:size])
        # A margin that moves in steps has no slope, but its failures still lie to one side.
        each = each / np.maximum(np.linalg.norm(each, axis=0), 1e-300) if each.any() else near[:size]
        direction = np.linalg.eigh(np.einsum("in,jn->ij", each, each))[1][:, -1]
        direction = direction * np.sign(direction[np.abs(direction).argmax()])
        return direction, float(np.einsum("i,in->", direction, near[:size])) / _SLOPES

    def _ridge(
        self,
        before: Posterior,
        index: int,
        direction: Array,
        turn: float,
        count: int,
        rng: np.random.Generator,
    ) -> Fit:
        size = len(before.names)
        count = count if size > 1 or self._yearly else 2
        u, events, weights = self._drawn(size if size > 1 else 0, count, rng)
        u = u if size > 1 else np.zeros((1, count))
        across = u - np.outer(direction, np.einsum("i,in->n", direction, u))

        def on_lines(checks: int, own: Events, starts: Array) -> Callable[[Indices, Array], Array]:
            def margin(lines: Indices, at: Array) -> Array:
                rows = before.rows(starts[:, lines] + np.outer(direction, at))
                return np.asarray(_least(self._chosen(checks), rows, _of(own, lines)).min(axis=0))

            return margin

        worst = self._worst(index + 1, before.rows(across + turn * direction[:, None]), events)
        held = Crossings.of(on_lines(index + 1, worst, across), count)
        earlier = Crossings.of(on_lines(index, worst, across), count) if index else None
        ridge = likelihood_ridge(direction, held, earlier, weights)
        elsewhere = on_lines(index + 1, events, np.roll(across, 1, axis=1))
        exact = held.agree_with(elsewhere, _EXACT, _CROSSINGS_TRIED)
        return Fit((ridge,), min(ridge.mean_likelihood, 1.0), exact)

    def _worst(self, checks: int, rows: Draws, events: Events) -> Events:
        """Of each line's events, the few that load each check most. The others could only add failures."""
        if self._events_each <= _WORST_EVENTS * checks:
            return events
        orders = [np.argsort(_least(places, rows, events), axis=0) for places in self._leaders[:checks]]
        kept = np.vstack([order[:_WORST_EVENTS] for order in orders])
        return {name: np.take_along_axis(own, kept, axis=0) for name, own in events.items()}


def _of(events: Events, columns: Indices | slice) -> Events:
    return {name: own[:, columns] for name, own in events.items()}


def _least(problems: Sequence[Problem], rows: Draws, events: Events) -> Array:
    """The least margin, by event and sample. NaN rules nothing out."""
    each, count = len(next(iter(events.values()), [0])), len(next(iter(rows.values())))
    width, parts = max(_AT_ONCE // each, 1), []
    for part in (slice(start, start + width) for start in range(0, count, width)):
        every = {name: np.tile(row[part], each) for name, row in rows.items()}
        every |= {name: own.ravel() for name, own in _of(events, part).items()}
        least = reduce(np.fmin, (margins_at(problem, every) for problem in problems))
        parts.append(np.where(np.isnan(least), np.inf, least).reshape(each, -1))
    return np.hstack(parts)
