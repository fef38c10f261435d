"""The evidence as likelihoods, on the pipe of the study as it is written."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....reliability.problem import Problem
from ....reliability.running import Runner
from ....reliability.updating.measurement import Measurement
from ....reliability.updating.survival import Survival, in_event
from ...checks.binding import BoundCheck, bind
from ...checks.burial import left_out
from ...errors import InputError
from ...loading.evidence import EvidenceTable, Measured, read_measured, read_storm
from ...study.inputs import Random
from ...study.scenario import Route, Scenario
from ...study.study import Study

_TOO_COSTLY = "since weighing it would take millions of simulated storms"


@dataclass(frozen=True)
class Observed:
    """One `[[evidence]]` table by its `number`, and the `route` in the condition that it is of."""

    number: int
    table: EvidenceTable
    route: Route

    @property
    def label(self) -> str:
        return f"evidence {self.number} ({self.table.description})"

    @property
    def sections(self) -> Sequence[Scenario]:
        """All of them, or the one nearest to its KP."""
        sections, kp = self.route.sections, self.table.kp
        if kp is None:
            return sections
        kps = np.array([section.kp or 0.0 for section in sections])
        slack = np.diff(kps).max(initial=0.0) + 1e-6
        if not kps[0] - slack <= kp <= kps[-1] + slack:
            raise InputError(
                f"kp: {kp:g} is off the route, which runs from KP {kps[0]:g} to {kps[-1]:g}, in km."
            )
        return [sections[int(np.abs(kps - kp).argmin())]]

    @property
    def measured(self) -> Measured:
        return read_measured(self.table, self.sections[0].study)

    def measurement(self) -> Measurement:
        own = self.measured
        quantity = quantity_of(self.sections[0].study, own.path)
        u = np.outer(np.ones(quantity.dimension), [-2.0, 0.0, 2.0])
        for section in self.sections[1:]:
            other = quantity_of(section.study, read_measured(self.table, section.study).path)
            if other.inputs.names != quantity.inputs.names or not np.allclose(
                other.unchecked_margins(u), quantity.unchecked_margins(u), atol=0, equal_nan=True
            ):
                raise InputError(f"kp: the sections differ in {own.path}. Say where it was measured.")
        return Measurement(self.label, quantity, ((own.value, own.std),))

    def problems(self, section: Scenario, runner: Runner) -> dict[str, Problem]:
        """Of each check that applies there and is not simulated: in the storm, or in any year."""
        with section.located():
            stated, checks = (
                read_storm(self.table, section.study),
                bind(section.study, runner, left_out(section)),
            )
            applied = {name: check for name, check in checks.items() if not check.left_out}
            read = {path for check in applied.values() for path in check.needs}
            if applied and not read >= stated.keys():
                raise InputError(f"survived: no check reads {', '.join(sorted(stated.keys() - read))}.")
            cheap = {name: check for name, check in applied.items() if not check.is_guided}
            if applied and not cheap:
                raise InputError(
                    f"the survival of {', '.join(applied)} cannot be used, {_TOO_COSTLY}. "
                    "Leave this entry out. Measurements can be used."
                )
            return {
                name: _in_storm(check, stated) if stated else check.problem() for name, check in cheap.items()
            }

    def survival(self, places: Sequence[Mapping[str, Problem]]) -> Survival:
        names = dict.fromkeys(name for place in places for name in place)
        checks = [[place[name] for place in places if name in place] for name in names]
        return Survival(self.label, checks, self.table.survived_years or 1)

    def warnings(self, has_conditions: bool) -> Iterator[str]:
        table, study = self.table, self.route.study
        if table.measured is not None:
            return
        if has_conditions and table.condition is None:
            yield (
                f"{self.label} is taken to be of the pipe with no condition's settings. If the pipe was "
                'heavier or safer then, this gives it too much credit: add condition = "NAME".'
            )
        if table.survived and table.kp is None and study.climate and study.climate.varies_with_kp:
            yield f"{self.label} is taken as the same on every section. If it is of one, add its kp."
        if names := [name for name, spec in study.checks.items() if spec.check.guide]:
            yield (
                f"{self.label} takes no credit for the survival of {', '.join(names)}, {_TOO_COSTLY}. It "
                "is taken to mean that every other check held, which a pipe that moved at all may not have."
            )
        if names := [name for name, spec in study.checks.items() if spec.check.code_check]:
            yield (
                f"{self.label} is taken to mean that the margin of {', '.join(names)} stayed positive. "
                "A pipe can break a code's rule and show no damage, so this may give it too much credit."
            )


def quantity_of(study: Study, path: str) -> Problem:
    """An input's value as a problem's margin, over its lasting sources and those correlated with them."""
    inputs = study.random_inputs(study.with_correlated(study.upstream([path])))
    lasting = study.random_inputs(name for name in inputs.names if name not in inputs.yearly)
    return Problem(lasting, lambda draws: study.value_of(path, draws), path)


def _in_storm(check: BoundCheck, stated: Mapping[str, float]) -> Problem:
    """What lies behind a stated input no longer counts."""
    study, scores = check.study, {}
    read = set(check.explain({path: np.float64(each) for path, each in stated.items()}).case.read)
    correlated = {path for pair, value in study.correlations.items() if value for path in pair}
    for path, value in stated.items():
        own = f"{path}.fitted" if f"{path}.fitted" in study.inputs else path
        if own in correlated and isinstance(item := study.inputs[own], Random):
            scores[own] = float(item.distribution.to_normal(value))
    inputs = study.random_inputs(study.with_correlated(read - stated.keys()))
    return in_event(replace(check.problem(), inputs=inputs), stated, scores)
