"""A check's failure probability beside its target."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ....reliability.estimate import Estimate
from ....reliability.running import storable
from ...study.scenario import BURIED, Route, and_more
from ..limit_states import NEEDS_PROTECTION, status
from .sectors import Shares, sector_fields


@dataclass(frozen=True)
class Judged:
    """With a `status` the check is left out, and its estimate is not shown.

    An `incomplete` one is of a route, less the sections that need burial or restraints, and so cannot meet.
    """

    estimate: Estimate
    target: float | None
    status: str | None = field(default=None, kw_only=True)
    incomplete: bool = field(default=False, kw_only=True)

    @property
    def pf(self) -> float:
        return self.estimate.pf

    @property
    def interval(self) -> tuple[float, float]:
        return self.estimate.interval

    @property
    def verdict(self) -> str | None:
        if self.status:
            return "fails" if self.status == NEEDS_PROTECTION else None
        verdict = None if self.target is None else self.estimate.verdict(self.target)
        return "undecided" if self.incomplete and verdict == "meets" else verdict

    def to_dict(self) -> dict[str, Any]:
        fields = self.estimate.to_dict()
        if self.status:
            kept = {"evaluations": 0, **({"years": fields["years"]} if "years" in fields else {})}
            fields = dict.fromkeys(fields) | kept | {"status": self.status}
        elif self.incomplete:
            fields["incomplete"] = True
        return {**fields, "target": self.target, "verdict": self.verdict}


@storable("lifetime result")
@dataclass(frozen=True)
class LifetimeResult(Judged):
    @property
    def years(self) -> int:
        return int(self.estimate.details["years"])

    @property
    def upper_bound(self) -> float:
        """What the annual pf would give if the years were independent."""
        return float(self.estimate.details["upper_bound"])


@storable("check result")
@dataclass(frozen=True)
class CheckResult(Judged):
    """`shares` are the parts of pf that came from outside each range, by the range's label.

    `surrogate` has the runs and the error of a costly model's surrogate, where one was sampled. `span` is the
    time that an `annual` pf is for: a year, or a temporary condition's seasons. `sectors` share pf out.
    """

    annual: bool
    shares: Mapping[str, float] = field(default_factory=dict)
    lifetime: LifetimeResult | None = None
    without_fit_uncertainty: Estimate | None = None
    surrogate: Mapping[str, float] = field(default_factory=dict)
    span: str = "year"
    sectors: Shares = field(default_factory=dict)

    def verdicts(self) -> Iterator[str | None]:
        yield self.verdict
        if self.lifetime:
            yield self.lifetime.verdict
        if self.incomplete:
            yield "undecided"

    @property
    def over_target(self) -> float:
        """pf over its target, for the year or the life, whichever is worse; 0 with no target or no number."""
        judged = () if self.status else (self, self.lifetime)
        return max((each.pf / each.target for each in judged if each and each.target), default=0.0)

    def marked(self, status: str | None, *, incomplete: bool = False) -> "CheckResult":
        life = self.lifetime and replace(self.lifetime, status=status, incomplete=incomplete)
        return replace(self, status=status, incomplete=incomplete, lifetime=life)

    def thinned(self, count: int) -> "CheckResult":
        """With at most `count` failed samples in each estimate, to spare memory."""
        life = self.lifetime and replace(self.lifetime, estimate=self.lifetime.estimate.thinned(count))
        return replace(self, estimate=self.estimate.thinned(count), lifetime=life)

    def warnings(self) -> list[str]:
        if self.status:
            return []
        later = self.lifetime.estimate.warnings if self.lifetime else ()
        return [*self.estimate.warnings, *(f"over its life: {text}" for text in later)]

    def to_dict(self) -> dict[str, Any]:
        fields = {**super().to_dict(), "annual": self.annual, "out_of_range": dict(self.shares)}
        if self.annual and self.span != "year":
            fields["span"] = self.span
        fields |= sector_fields({} if self.status else self.sectors, self.pf)
        if self.lifetime:
            fields["lifetime"] = self.lifetime.to_dict()
        if fitted := self.without_fit_uncertainty:
            plain = {"pf": fitted.pf, "interval": list(fitted.interval)}
            fields["without_fit_uncertainty"] = dict.fromkeys(plain) if self.status else plain
        if self.surrogate:
            fields["surrogate"] = dict(self.surrogate)
        return fields


def marked_whole(route: Route, whole: Mapping[str, CheckResult]) -> dict[str, CheckResult]:
    """The whole route's results, marked for what its sections leave out."""
    marked = {}
    for name, result in whole.items():
        statuses = {status(section, name) for section in route.sections}
        needs_protection = NEEDS_PROTECTION in statuses
        if None in statuses:
            marked[name] = result.marked(None, incomplete=needs_protection)
        else:
            marked[name] = result.marked(NEEDS_PROTECTION if needs_protection else BURIED)
    return marked


def first_warnings(name: str, results: Mapping[str, CheckResult]) -> Iterator[str]:
    """One of each kind, where each place along a route or a sweep could have its own."""
    for unseen in (True, False):
        if places := [
            place for place, each in results.items() if each.warnings() and (each.pf == 0) == unseen
        ]:
            yield f"{name}, at {and_more(places)}: {results[places[0]].warnings()[0]}"
