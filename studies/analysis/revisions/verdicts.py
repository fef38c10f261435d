"""A run's probabilities and code checks, as any release recorded them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple


class Subject(NamedTuple):
    """`check` is "system" for any check failing."""

    condition: str | None
    check: str
    measure: Literal["pf", "lifetime pf", "utilisation"]

    @property
    def label(self) -> str:
        where = f" in {self.condition}" if self.condition else ""
        return f"the {self.measure} of {self.check}{where}"


@dataclass(frozen=True)
class Outcome:
    value: float | None
    verdict: str | None
    interval: tuple[float, float] | None = None
    target: float | None = None


def outcomes(run: Mapping[str, Any]) -> dict[Subject, Outcome]:
    """From `run`'s JSON."""
    by_condition = run.get("conditions") or {None: run}
    return dict(each for condition, own in by_condition.items() for each in _of_condition(condition, own))


def _of_condition(condition: str | None, run: Mapping[str, Any]) -> Iterator[tuple[Subject, Outcome]]:
    system = {"system": run["system"]} if run.get("system") else {}
    for name, check in {**system, **run.get("checks", {})}.items():
        yield Subject(condition, name, "pf"), _probability(check)
        if check.get("lifetime"):
            yield Subject(condition, name, "lifetime pf"), _probability(check["lifetime"])
    code = run.get("code_checks", ())
    for name in dict.fromkeys(each["check"] for each in code):
        own = [each for each in code if each["check"] == name]
        sizes = [each["utilisation"] for each in own]
        verdict = "meets" if all(each["verdict"] == "meets" for each in own) else "fails"
        yield Subject(condition, name, "utilisation"), Outcome(None if None in sizes else max(sizes), verdict)


def _probability(fields: Mapping[str, Any]) -> Outcome:
    interval = tuple(fields["interval"]) if fields.get("interval") else None
    return Outcome(fields["pf"], fields.get("verdict"), interval, fields.get("target"))
