"""The result of `run`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from ...display.blocks import ReportSection
from ...display.result import Result
from ...study.study import Study
from ..code.code_check import CodeCheck, verdict_of
from ..code.tables import code_blocks, code_fields
from ..limit_states import SYSTEM, shown
from .learned import Learned
from .results import CheckResult
from .tables import design_point_tables, probability_tables


@dataclass(frozen=True)
class RunResult(Result):
    """`system` is the result for any check failing, or None where there is only one check.

    `code_checks` are at the load cases, and at the worst section.
    """

    kind = "run"
    title: str
    seed: int
    checks: Mapping[str, CheckResult]
    system: CheckResult | None = field(default=None, kw_only=True)
    input_units: Mapping[str, str] = field(default_factory=dict, kw_only=True, repr=False)
    code_checks: Sequence[CodeCheck] = field(default=(), kw_only=True, repr=False)
    evidence: Learned | None = field(default=None, kw_only=True, repr=False)

    @classmethod
    def of(cls, study: Study, results: Mapping[str, CheckResult], **fields: Any) -> Self:
        """From the results of the checks and the system together."""
        checks = {name: result for name, result in results.items() if name != SYSTEM}
        return cls(study.title, study.settings.seed, checks, system=results.get(SYSTEM), **fields)

    @property
    def rows(self) -> dict[str, CheckResult]:
        """The checks and then the system, by the names that they are shown under."""
        return {**self.checks, **({shown(SYSTEM, self.checks): self.system} if self.system else {})}

    def fields(self) -> dict[str, Any]:
        checks = {name: check.to_dict() for name, check in self.checks.items()}
        system = {"system": self.system.to_dict()} if self.system else {}
        evidence = {"evidence": self.evidence.to_dict()} if self.evidence else {}
        return {"seed": self.seed, "checks": checks, **system, **evidence, **code_fields(self.code_checks)}

    def verdicts(self) -> Iterable[str | None]:
        own = (verdict for result in self.rows.values() for verdict in result.verdicts())
        broken = [name for name, check in self.checks.items() if check.incomplete]
        return [*own, *(verdict_of(each, broken) for each in self.code_checks)]

    def sections(self) -> list[ReportSection]:
        tables = [
            *probability_tables("run", self.title, self.rows),
            *design_point_tables(self.checks, self.input_units),
        ]
        return [
            ReportSection("Failure probability", tables),
            *self._evidence_sections(),
            *self._code_sections(),
        ]

    def _evidence_sections(self) -> list[ReportSection]:
        return [self.evidence.section()] if self.evidence else []

    def _code_sections(self) -> list[ReportSection]:
        blocks = code_blocks(self.code_checks)
        return [ReportSection("The code check", blocks)] if blocks else []
