"""`run`: each check's failure probability, for a year and for the life, and that of any check failing."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Unpack

from ...reliability.running import Runner
from ..checks.binding import bind, input_warnings, share_warnings
from ..display.blocks import Section
from ..execution import Execution, running
from ..probability.results import CheckResult
from ..probability.solve import solve
from ..probability.tables import design_point_tables, probability_tables
from ..routes.place import has_route
from ..seabed.code_check import CodeCheck, governing, places, route_warnings
from ..study.load import Source, with_analysis
from ..study.study import Study
from .events import without_events
from .result import Result, command

__all__ = ["CheckResult", "RunResult", "run", "run_study", "system_name"]


@dataclass(frozen=True)
class RunResult(Result):
    """`system` is the result for any check failing, or None where there is only one check.

    `code_checks` are at the load cases, and on a route at its worst section.
    """

    kind = "run"
    title: str
    seed: int
    checks: Mapping[str, CheckResult]
    system: CheckResult | None = field(default=None, kw_only=True)
    input_units: Mapping[str, str] = field(default_factory=dict, kw_only=True, repr=False)
    code_checks: Sequence[CodeCheck] = field(default=(), kw_only=True, repr=False)

    @property
    def rows(self) -> dict[str, CheckResult]:
        """The checks and then the system, by the names that they are shown under."""
        return {**self.checks, **({system_name(self.checks): self.system} if self.system else {})}

    def fields(self) -> dict[str, Any]:
        checks = {name: check.to_dict() for name, check in self.checks.items()}
        system = {"system": self.system.to_dict()} if self.system else {}
        code = {"code_checks": [each.to_dict() for each in self.code_checks]} if self.code_checks else {}
        return {"seed": self.seed, "checks": checks, **system, **code}

    def verdicts(self) -> Iterable[str | None]:
        own = (verdict for result in self.rows.values() for verdict in result.verdicts())
        return [*own, *(each.verdict for each in self.code_checks)]

    def sections(self) -> list[Section]:
        tables = [
            *probability_tables("run", self.title, self.rows),
            *design_point_tables(self.checks, self.input_units),
        ]
        return [Section("Failure probability", tables)]


def system_name(checks: Container[str]) -> str:
    return "system (any check)" if "system" in checks else "system"


@command
def run(
    study: Source,
    *,
    overrides: Mapping[str, Any] | None = None,
    method: str | None = None,
    cov: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
    **execution: Unpack[Execution],
) -> RunResult:
    """The failure probability of each of the study's checks, with its 95% interval and its verdict."""
    loaded = with_analysis(study, overrides, method=method, cov=cov, samples=samples, seed=seed)
    with running(loaded, execution, "run") as runner:
        return without_events(_with_code_checks(run_study(loaded, runner), loaded), loaded)


def _with_code_checks(result: RunResult, study: Study) -> RunResult:
    if not (found := places(study)):
        return result
    return replace(
        result, code_checks=governing(found).made, warnings=(*result.warnings, *route_warnings(found))
    )


def run_study(study: Study, runner: Runner) -> RunResult:
    if has_route(study):
        from ..routes.run import run_route

        return run_route(study, runner)
    checks = bind(study, runner)
    warnings = input_warnings(list(checks.values()))
    results, system = solve(study, checks, runner)
    for name, result in results.items():
        warnings += [f"{name}: {text}" for text in result.warnings()]
        warnings += share_warnings(name, result.shares)
    if system:
        warnings += [f"system: {text}" for text in system.warnings()]
    if (study.design_life or 1) > 1 and not any(result.annual for result in results.values()):
        warnings.append(
            "no input is yearly, so the pf over the design life is the same as pf. "
            "Mark what is drawn afresh each year with yearly = true."
        )
    return RunResult(
        study.title,
        study.settings.seed,
        results,
        system=system,
        input_units={path: item.unit for path, item in study.inputs.items()},
        warnings=tuple(warnings),
    )
