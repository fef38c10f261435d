"""The `[conditions]` tables: what each sets, and how long it lasts."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from ...reliability.confluence import YEAR
from ..errors import InputError
from ..metocean.seasons import Season
from ..study.condition import Condition, EarlierCondition, ReturnPeriods
from ..study.document import written_at
from ..study.inputs import Table
from ..study.keys import Document
from ..study.study import Study
from ..study.validation import at
from ..units import to_si
from .forms import FORMS
from .seasons import SeasonEnds, year_fractions

MOST_CONDITIONS = 50
_SHORTEST_EXPOSURE, _LONGEST_EXPOSURE = 3600.0, 1000 * YEAR
# These hold for all the conditions together.
_WHOLE_STUDY = (
    "conditions",
    "design",
    "evidence",
    "format",
    "route.file",
    "options",
    "surveys",
    "costs.discount_rate",
)
Pair = Annotated[list[Annotated[float, Field(ge=0.1, le=1e5)]], Field(min_length=2, max_length=2)]


class ConditionTable(Table):
    set: dict[str, Any] = Field({}, description="Values, by path, that hold in this condition")
    exposure: float | str | None = Field(
        None, description='How long it lasts, such as "4 month"; the design life if left out'
    )
    season: SeasonEnds | None = Field(
        None, description="Its first and last months by name, or two fractions of a year"
    )
    load_cases: list[Pair] | None = Field(
        None,
        min_length=1,
        max_length=20,
        description="Pairs of return periods in years, waves first; (100, 10) and (10, 100), or for an "
        "exposure of up to 12 months (10, 1) and (1, 10)",
    )


def read_condition(name: str, table: ConditionTable) -> Condition:
    exposure = None
    if table.exposure is not None:
        with at("exposure"):
            exposure = to_si(table.exposure, "s")
            if not _SHORTEST_EXPOSURE <= exposure <= _LONGEST_EXPOSURE:
                raise InputError(
                    f"must be from an hour to 1,000 years, not {exposure:g} s. A bare number is in seconds: "
                    'write "4 month".'
                )
    with at("season"):
        season = _months(*year_fractions(table.season or (0.0, 1.0)))
    return Condition(name, exposure, season, _return_periods(table.load_cases))


def _months(start: float, end: float) -> tuple[int, int]:
    """Every month that the season touches."""
    first, last = math.floor(12 * start + 1e-2) % 12 + 1, (math.ceil(12 * end - 1e-2) - 1) % 12 + 1
    laps = end <= start and last >= first
    return (1, 12) if laps or first == last % 12 + 1 else (first, last)


def _return_periods(pairs: Sequence[Sequence[float]] | None) -> ReturnPeriods | None:
    def whole(years: float) -> float:
        return int(years) if years == int(years) else years

    return None if pairs is None else tuple((whole(waves), whole(current)) for waves, current in pairs)


def seasons_exposed(study: Study) -> int:
    """With no values for its season, a condition meets whole years."""
    if study.condition is None:
        return 1
    seasonal = study.climate and study.climate.is_seasonal
    return study.condition.seasons(len(Season(*study.condition.season).months) if seasonal else 12)


def with_exposure(study: Study) -> Study:
    """A temporary condition's life is its exposure."""
    if (condition := study.condition) is None:
        return study
    season, warnings = Season(*condition.season), []
    if not (season.is_whole_year or study.climate):
        warnings.append(f"no metocean table has values for {season.label}, so the season is the whole year.")
    if condition.exposure is None and study.climate and study.climate.is_seasonal:
        warnings.append(f"with no exposure, this condition lasts for life, but only in {season.label}.")
    if study.climate and study.climate.is_seasonal and (count := seasons_exposed(study)) > 1:
        warnings.append(
            f"the exposure is longer than {season.label}, but the load cases are that season's, and pf "
            f"counts the storms of {count} such seasons and none between them. If the pipe lies on the bed "
            "between them, leave out the season."
        )
    study = replace(study, warnings=(*study.warnings, *warnings))
    if condition.exposure is None:
        return study
    has_life = any(spec.lifetime_target for spec in (*study.checks.values(), study.system))
    return replace(study, design_life=seasons_exposed(study) if has_life else None)


def probability_warnings(study: Study) -> Iterator[str]:
    """Which storms a pf counts, and what it leaves out."""
    yield from study.climate.probability_warnings if study.climate else ()
    yield from _left_out_of_annual_maxima(study)
    if study.condition is None or study.condition.exposure is None:
        return
    count = seasons_exposed(study)
    if not (study.climate and study.climate.is_seasonal):
        span = "one whole year" if count == 1 else f"{count} whole years"
        yield f"with no values for a season, pf counts the storms of {span}. The target is held against that."


def _left_out_of_annual_maxima(study: Study) -> Iterator[str]:
    if written_at(study.document, "waves.significant_height.record") is None:
        return
    current = written_at(study.document, "current.speed.record") is not None
    yield (
        "waves.significant_height: pf counts only each year's highest sea state, and so is too low by what "
        "the other sea states and storms would add. "
        + "It meets the year's strongest current, which may be far above a storm's own. " * current
        + f"Give the record as [metocean] record{', with current_record,' * current} to count them all."
    )


def settings_by_path(document: Document, table: Mapping[str, Any]) -> dict[str, Any]:
    """A `set` table as `--set` would take it. TOML nests a path, unless it is in quotes."""
    return dict(_flat(document, table, ""))


def _flat(document: Document, table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for part, value in table.items():
        path = f"{prefix}{part}"
        if isinstance(value, Mapping) and value and not _is_whole_input(written_at(document, path), value):
            yield from _flat(document, value, f"{path}.")
        else:
            yield path, value


def _is_whole_input(written: Any, value: Mapping[str, Any]) -> bool:
    """One key of the form that the study already has, or one of its return values, changes only that."""
    marker = next((marker for marker in FORMS if marker in value), None)
    if marker is None:
        return False
    own = value[marker]
    single = len(value) == 1 and (not isinstance(own, Mapping | list) or len(own) == 1)
    return not (single and isinstance(written, Mapping) and marker in written)


def condition_settings(document: Document, table: ConditionTable) -> dict[str, Any]:
    settings = settings_by_path(document, table.set)
    for path in settings:
        if any(overlap(path, whole) for whole in _WHOLE_STUDY):
            raise InputError(
                f"set.{path[:200]}: this holds for the whole study, and no condition can set it."
            )
    return settings


def overlap(path: str, other: str) -> bool:
    """Whether one of the paths is the other, or lies within it."""
    one, two = (f"{each.removeprefix('variables.')}." for each in (path, other))
    return one.startswith(two) or two.startswith(one)


def is_set(path: str, settings: Mapping[str, Any]) -> bool:
    """Whether the `settings` give the path, or the whole input that it lies in."""
    depth = path.removeprefix("variables.").count(".")
    return any(overlap(path, own) and own.removeprefix("variables.").count(".") <= depth for own in settings)


def differences(earlier: Study, present: Study) -> EarlierCondition:
    written = (
        path
        for path in {*earlier.given, *present.given}
        if written_at(earlier.document, path) != written_at(present.document, path)
    )
    # An input may bring others with it, such as a fit's own uncertainty.
    prefixes = tuple(f"{path}." for path in written)
    paths = [
        path
        for path in {*earlier.inputs, *present.inputs}
        if f"{path}.".startswith(prefixes) or (path in earlier.inputs) != (path in present.inputs)
    ]
    return EarlierCondition({path: earlier.inputs.get(path) for path in sorted(paths)}, earlier.layers)
