"""The study under other circumstances, and the sections of its route."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from typing import Any

from .study import Study
from .validation import at

BURIED, BREAKING = "buried", "waves break"
# Among a section's changes, where evidence can tell apart sections that are otherwise twins.
EVIDENCE_KP = "evidence.kp"


@dataclass(frozen=True, eq=False)
class Scenario:
    """`study` has the inputs, the design life and the targets that apply, after `changes` to the loaded one.

    A section of a route has its `kp` in km, its `name` and its chart `depth`. `circumstance` follows a
    check's name in messages, as in "with storm". `place` begins any error. The inputs in `held` stay random,
    given these values, so that those correlated with them follow. A costly model's surrogate is fitted over
    `span`, where there is one, and so serves every scenario within it.

    `position` is the section's place as surveyed. `left_out` names the checks that do not apply to it, each
    with the reason: `BURIED`, or `BREAKING`, where it needs burial or restraints. `exposure` is the number
    of seasons whose storms a temporary condition's pf counts. `legs` are the two headings at a surveyed bend,
    between which its loads decide.
    """

    study: Study
    changes: Mapping[str, Any] = field(default_factory=dict)
    kp: float | None = None
    name: str = ""
    depth: float = 0.0
    circumstance: str = ""
    place: str = ""
    held: Mapping[str, float] = field(default_factory=dict)
    span: "Scenario | None" = None
    position: Mapping[str, float] = field(default_factory=dict)
    left_out: Mapping[str, str] = field(default_factory=dict)
    exposure: int = 1
    # The KP for which evidence is taken. It stays where a section is set apart from its route.
    site: float | None = field(default=None, kw_only=True)
    legs: tuple[float, ...] = ()
    memo: dict[Callable[..., Any] | str, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def label(self) -> str:
        return "" if self.kp is None else f"KP {self.kp:g} ({self.depth:.4g} m deep)"

    @property
    def condition(self) -> str | None:
        return self.study.condition.name if self.study.condition else None

    @property
    def where(self) -> str:
        """A phrase to follow a noun, such as " at KP 1.2 (13 m deep)", or empty."""
        return f" at {self.label}" if self.label else ""

    @property
    def when_and_where(self) -> str:
        """The same, after the condition."""
        return f" in {self.condition}{self.where}" if self.condition else self.where

    def located(self) -> AbstractContextManager[None]:
        return at(self.place) if self.place else nullcontext()


@dataclass(frozen=True, eq=False)
class Route:
    """A study's sections in order of KP, and the warnings from their file. One place is one section."""

    study: Study
    sections: Sequence[Scenario]
    warnings: tuple[str, ...] = ()

    @property
    def has_kp(self) -> bool:
        """Whether the sections came from a file, so that results list them."""
        return self.sections[0].kp is not None

    @property
    def has_own_targets(self) -> bool:
        return any(
            path.endswith((".target", ".lifetime_target")) for each in self.sections for path in each.changes
        )


@dataclass(frozen=True, eq=False)
class Conditions:
    """A loaded study, and its route in each condition that was asked for. With none, it has one route."""

    study: Study
    routes: Sequence[Route]

    @property
    def names(self) -> list[str]:
        return [route.study.condition.name for route in self.routes if route.study.condition]

    @property
    def joined(self) -> Route:
        """The sections of every condition, for what they read."""
        return Route(self.study, [section for route in self.routes for section in route.sections])


def and_more(places: Sequence[str]) -> str:
    return places[0] + (f" and {len(places) - 1} more" if len(places) > 1 else "")


def at_kp(sections: Sequence[Scenario]) -> str:
    return f"at {and_more([f'KP {section.kp:g}' for section in sections])}"
