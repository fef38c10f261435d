"""The posteriors that a study's evidence gives, at each section of its route."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

import numpy as np

from ....reliability.running import Runner
from ....reliability.updating.field import MeasuredField
from ....reliability.updating.measurement import Measurement
from ....reliability.updating.posterior import CONFLICT, Evidence, Posterior, update
from ....reliability.updating.survival import Survival
from ...errors import InputError
from ...loading.evidence import flattened
from ...loading.load import with_changes
from ...loading.route import read_conditions, read_route
from ...study.inputs import Input, Random
from ...study.scenario import Route, Scenario
from ...study.study import History, Study
from ...study.validation import at
from ...units import to_si
from ..screening import screened
from .observed import Observed

# Of a shorter length, the rounding of a KP would cut the field in two.
_SAME_KP = 1e-6


def knowledge_of(history: History, runner: Runner) -> "Knowledge":
    if Knowledge not in history.memo:
        history.memo[Knowledge] = Knowledge(history.study, runner)
    knowledge: Knowledge = history.memo[Knowledge]
    return knowledge


class Knowledge:
    """A section is known by its index. `fields` are the measured inputs that vary along the route.

    Where a check reads an input that varies, each section is credited with its own survival alone.
    """

    def __init__(self, study: Study, runner: Runner) -> None:
        self.study = study
        tables = study.options["evidence"]
        routes = {name: _as_written(study, name) for name in dict.fromkeys(each.condition for each in tables)}
        self.observed = [
            Observed(index + 1, each, routes[each.condition]) for index, each in enumerate(tables)
        ]
        self.kps = np.array([section.kp or 0.0 for section in self.observed[0].route.sections])
        self._lengths = _lengths(study) if len(self.kps) > 1 else {}
        # By input, the evidence that first tells of it; and by label, the tables that it stands for.
        self._first: dict[str, Observed] = {}
        self._numbers: dict[str, list[int]] = {}
        self._shared, self.fields = self._measured()
        self._survived: list[Survival | Mapping[int, Survival]] = []
        for each in (each for each in self.observed if each.table.measured is None):
            with self._naming(each):
                self._survived.append(self._survival(each, runner))
        self._posteriors: dict[int, list[Posterior]] = {}

    @property
    def is_local(self) -> bool:
        return bool(self.fields) or any(isinstance(each, Mapping) for each in self._survived)

    def index_of(self, scenario: Scenario) -> int:
        index = int(np.abs(self.kps - (scenario.site or 0.0)).argmin())
        if self.is_local and not (
            scenario.site is not None and abs(self.kps[index] - scenario.site) < _SAME_KP
        ):
            raise InputError(
                f"{self.study.origin}: evidence: it is of the route as written, which has no such section."
            )
        return index

    def as_written(self, name: str, index: int) -> Scenario:
        """The section in which the evidence on an input was gathered."""
        return self._first[name].route.sections[index]

    def posteriors(self, index: int) -> list[Posterior]:
        index = index if self.is_local else 0
        if index not in self._posteriors:
            survived = (each.get(index) if isinstance(each, Mapping) else each for each in self._survived)
            evidence: list[Evidence] = [field.at(index) for field in self.fields.values()]
            evidence += [*self._shared, *filter(None, survived)]
            positions = {name: float(field.positions[index]) for name, field in self.fields.items()}
            with at(self.study.origin):
                own = update(evidence, self.study.settings)
            self._posteriors[index] = [replace(each, positions=positions) for each in own]
        return self._posteriors[index]

    def chances(self) -> dict[int, float]:
        """By its number, the chance that each piece of evidence had, at the section where that is least."""
        every = [
            (evidence.label, fit.chance)
            for index in range(len(self.kps) if self.is_local else 1)
            for posterior in self.posteriors(index)
            for evidence, fit in posterior.fits
        ]
        for field in self.fields.values():
            every += zip((each.label for each in field.measurements), field.chances, strict=True)
        chances = {each.number: 1.0 for each in self.observed}
        for label, chance in every:
            chances |= {number: min(chances[number], chance) for number in self._numbers[label]}
        return chances

    def warnings(self) -> Iterator[str]:
        for each, chance in zip(self.observed, self.chances().values(), strict=True):
            if chance < CONFLICT:
                yield (
                    f"conflict: {each.label} had a chance of only {chance:.1g} under the study's "
                    "distributions and the other evidence. Either it or the study is probably wrong, and "
                    "so is every result that rests on both."
                )
            yield from each.warnings(bool(self.study.options["conditions"]))
        if any(isinstance(each, Mapping) for each in self._survived):
            yield (
                "some inputs vary along the route, so each section is credited with its own survival alone, "
                "and the whole route's pf is approximate. The sum of the sections' bounds it."
            )
        placed = (each for each in self.observed if each.table.measured and each.table.kp is not None)
        shared = {measurement.quantity.name for measurement in self._shared}
        for path in dict.fromkeys(each.measured.path for each in placed if len(self.kps) > 1):
            if path in shared:
                yield (
                    f"{path} has no correlation length, so what was measured at one KP holds for the whole "
                    "route. If it varies, give it one in route.correlation_lengths."
                )

    def _naming(self, observed: Observed) -> AbstractContextManager[None]:
        return at(f"{self.study.origin}: evidence.{observed.number}")

    def _measured(self) -> tuple[list[Measurement], dict[str, MeasuredField]]:
        """Readings of one quantity at one place are taken together."""
        alike: dict[tuple[str, str | None, float | None], list[tuple[Observed, Measurement]]] = {}
        for each in (each for each in self.observed if each.table.measured is not None):
            with self._naming(each):
                own = each.measurement()
                self._note(each, own.names)
                if varying := [name for name in own.names if name in self._lengths]:
                    if each.table.kp is None:
                        raise InputError(
                            f"kp: {varying[0]} varies along the route. Say where it was measured."
                        )
                    if len(own.names) > 1:
                        raise InputError(
                            f"measured: {varying[0]} varies along the route, and can be updated only alone. "
                            f"Here {', '.join(own.names)} are tied together."
                        )
            alike.setdefault((own.quantity.name, each.table.condition, each.table.kp), []).append((each, own))
        shared: list[Measurement] = []
        varied: dict[str, list[tuple[float, Measurement]]] = {}
        for (path, _, kp), members in alike.items():
            numbers, first = [each.number for each, _ in members], members[0][1]
            label = (
                f"evidence {', '.join(map(str, numbers))} ({path} measured)" if numbers[1:] else first.label
            )
            together = Measurement(label, first.quantity, tuple(own.readings[0] for _, own in members))
            self._numbers[label] = numbers
            if first.names[0] in self._lengths:
                varied.setdefault(first.names[0], []).append((1000 * (kp or 0.0), together))
            else:
                shared.append(together)
        fields = {
            name: MeasuredField(
                [each for _, each in own],
                np.array([point for point, _ in own]),
                1000 * self.kps,
                self._lengths[name],
            )
            for name, own in varied.items()
        }
        with at(self.study.origin):
            for field in fields.values():
                _ = field.chances
        return sorted(shared, key=lambda each: -each.sharpness), fields

    def _survival(self, observed: Observed, runner: Runner) -> Survival | dict[int, Survival]:
        index_of = {section: index for index, section in enumerate(observed.route.sections)}
        every = {index_of[section]: observed.problems(section, runner) for section in observed.sections}
        if not (places := {index: own for index, own in every.items() if own}):
            raise InputError("no check applies to the pipe there, so its survival tells nothing.")
        whole = observed.survival(list(places.values()))
        self._note(observed, whole.names)
        self._numbers[observed.label] = [observed.number]
        read = {name for own in places.values() for problem in own.values() for name in problem.inputs.names}
        if read.isdisjoint(self._lengths):
            return whole
        return {index: observed.survival([own]) for index, own in places.items()}

    def _note(self, observed: Observed, names: Sequence[str]) -> None:
        for name in names:
            first = self._first.setdefault(name, observed)
            pairs = zip(first.route.sections, observed.route.sections, strict=True)
            if not all(
                is_same(one.study.inputs.get(name), other.study.inputs.get(name)) for one, other in pairs
            ):
                raise InputError(
                    f"condition: {name} has another distribution here than for evidence {first.number}, and "
                    "only one can be updated. Give both the same condition."
                )


def is_same(one: Input | None, other: Input | None) -> bool:
    """Whether they have one distribution, however it is written, or neither has any."""
    if not (isinstance(one, Random) and isinstance(other, Random)):
        return not (isinstance(one, Random) or isinstance(other, Random))
    if one is other:
        return True
    quantiles, others = (each.distribution.from_normal(np.linspace(-4, 4, 9)) for each in (one, other))
    return one.yearly == other.yearly and np.allclose(quantiles, others, rtol=0, atol=1e-6 * np.ptp(others))


def _as_written(study: Study, condition: str | None) -> Route:
    if condition is not None:
        return screened(read_conditions(study, condition).routes[0])
    return screened(read_route(with_changes(study, {"conditions": None})))


def _lengths(study: Study) -> dict[str, float]:
    """In metres. Of an input fitted to data, it is the year's own draw that varies."""
    lengths = {}
    for path, written in flattened(study.options["route.correlation_lengths"] or {}):
        with at(f"{study.origin}: route.correlation_lengths: {path}"):
            length = to_si(written, "m") if isinstance(written, int | float | str) else 0.0
            if not length > 0:
                raise InputError('must be a length above 0, such as "500 m".')
        lengths[path] = lengths[f"{path}.fitted"] = length
    return lengths
