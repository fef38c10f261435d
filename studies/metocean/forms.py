"""An input written as a record, or as a table of return values."""

from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np
from pydantic import Field, field_validator

from ...reliability.arrays import Array
from ...reliability.distributions import Normal
from ...reliability.extremes.fitting.bootstrap import refit
from ...reliability.extremes.predictive import predictive_tail
from ...reliability.extremes.tail import Tail
from ...reliability.extremes.uncertainty import Uncertain, UncertainTail
from ...reliability.running import Runner
from ..errors import InputError
from ..files import file_stamp
from ..study.document import written_at
from ..study.inputs import Derived, Form, Input, Random, Reading
from ..study.validation import at
from ..units import to_si
from .associated import height_for, period_table
from .extremes.analysis import BOOTSTRAP_SAMPLES, Analysis, analyse
from .extremes.breakdown import Breakdown, break_down
from .extremes.choices import Choices
from .extremes.periods import PeriodModel, fit_periods
from .extremes.stated import Stated, fit_return_values, fit_scatter
from .records.layout import Role
from .records.reader import expand, read_record
from .records.scatter import Scatter

HEIGHT, PERIOD = "waves.significant_height", "waves.peak_period"
# A pipe is designed for about this return period or more, which decides the warnings.
DESIGN_YEARS = 100.0

_SCORE = Normal(0.0, 1.0)

StampedFiles: TypeAlias = tuple[tuple[Path, object], ...]


@dataclass(frozen=True, eq=False)
class Evidence:
    """What lies behind a fitted input. `uncertain` is None when nothing shows how well the fit is known."""

    fitted: Analysis | Stated
    uncertain: Uncertain | None
    periods: PeriodModel | None = None
    # Given where the input is the maximum of one season, out of the several that were `fitted`.
    parts: Breakdown | None = None
    # Whether pf counts all the storms, as with `[metocean] record`, and not only the year's worst.
    every_storm: bool = False

    @property
    def tail(self) -> Tail:
        return self.parts.season.tail if self.parts and self.parts.season else self.fitted.tail

    @property
    def description(self) -> str:
        if not (self.parts and (season := self.parts.season)):
            return self.fitted.description
        return f"the maximum of {season.name} ({len(season.peaks):,} storms), from {self.fitted.description}"

    def warnings(self) -> list[str]:
        warnings = self.fitted.warnings(DESIGN_YEARS)
        if not (self.parts and (season := self.parts.season)):
            return warnings
        only = (
            f"This is the maximum of {season.name}, so pf is for one such season a year, not the whole year."
        )
        return [only, *warnings, *self.parts.season_warnings()]


class _FittedForm(Form):
    uncertainty: bool = Field(True, description="Carry the fit's own uncertainty, as inputs fixed for life")
    yearly: Literal[True] = Field(True, description="The input is an annual maximum")

    def _inputs(self, reading: Reading, evidence: Evidence) -> dict[str, Input]:
        path, uncertain = reading.key.path, evidence.uncertain
        reading.warnings += [f"{path}: {text}" for text in evidence.warnings()]
        yearly, described = reading.within_range(evidence.tail.yearly_largest), evidence.description
        if uncertain is None:
            return {path: Random(yearly, True, description=described, evidence=evidence)}
        own, names = f"{path}.fitted", uncertain.scores if self.uncertainty else ()
        inputs: dict[str, Input] = {
            own: Random(yearly, True, unit=reading.unit or "", description="the annual maximum, as fitted")
        }
        for name in names:
            error = f"the error of the fitted {name}, as a standard normal score"
            inputs[f"{path}.fit.{name}"] = Random(_SCORE, description=error)
        needs = tuple(inputs)
        inputs[path] = Derived(
            needs,
            lambda values: (
                uncertain.yearly_largest(*map(values.__getitem__, needs)) if names else values[own]
            ),
            description=f"{described}, {'with' if names else 'without'} the fit's uncertainty",
            evidence=evidence,
        )
        return inputs


class RecordForm(_FittedForm, Choices):
    """The annual maximum, fitted to a record as `bedfast extremes` fits it."""

    record: str | list[str] = Field(description="Files, folders or patterns, from the study file's folder")

    def resolve(self, reading: Reading) -> dict[str, Input]:
        path = reading.key.path
        names = [self.record] if isinstance(self.record, str) else self.record
        files = stamped_files(reading.folder, names)
        choices = Choices(**self.model_dump(include=set(Choices.model_fields)))
        evidence = _fit_record(files, choices, _role(path))
        reading.files += [file for file, _ in files]
        if path == PERIOD:
            return _period_inputs(evidence, ", ".join(names))
        self._check_kind(reading, evidence.fitted)
        inputs = self._inputs(reading, evidence)
        inputs[path] = replace(inputs[path], source=", ".join(names))
        if path == HEIGHT and evidence.periods and written_at(reading.document, PERIOD) is None:
            inputs |= _period_inputs(evidence, ", ".join(names))
        return inputs

    def _check_kind(self, reading: Reading, fitted: Analysis | Stated) -> None:
        path = reading.key.path
        significant = isinstance(fitted, Stated) or fitted.record.significant_heights
        if path == "waves.period" or (path == "waves.height" and significant):
            raise InputError(
                "a record's sea states are not single waves: a storm's largest is about 1.8 times its "
                f"significant height. Give the record as {HEIGHT}, and leave out waves.height and "
                "waves.period."
            )
        if path == "waves.height":
            reading.warnings.append(
                f"{path}: the record was taken to hold single waves. If they are significant heights, give "
                f"it as {HEIGHT}."
            )
        if reading.unit is None:
            reading.unit = fitted.unit
        elif fitted.unit not in ("", reading.unit):
            raise InputError(
                f"the record's values are in {fitted.unit}, and this input is in "
                f"{reading.unit or 'no unit'}. "
                'Name the right one with column = "...".'
            )


class ReturnValuesForm(_FittedForm):
    """The annual maximum, fitted to a table such as `{ 1 = 5.2, 10 = 6.9, 100 = "27 ft" }`.

    A wave period is not fitted: each of its values goes with the height of the same return period.
    """

    return_values: dict[str, float | str] | list[list[float | str]] = Field(
        description="Each return period in years with its value, as a table or as pairs"
    )
    distribution: Literal["gumbel", "gev", "weibull"] = Field("gumbel", description="The family to fit")
    record_years: int | None = Field(
        None, ge=5, le=10_000, description="The years of data behind the table, which set its uncertainty"
    )

    @field_validator("return_values", mode="before")
    @classmethod
    def _holds_pairs(cls, written: Any) -> Any:
        pairs = _pairs(written) if isinstance(written, dict | list) else []
        if not 2 <= len(pairs) <= 100 or not all(map(_is_pair, pairs)):
            raise ValueError(
                "give from 2 to 100 years with values, as in { 10 = 6.9, 100 = 8.3 } or "
                "[[10, 6.9], [100, 8.3]]. Put a period with a decimal point in quotes."
            )
        return written

    def resolve(self, reading: Reading) -> dict[str, Input]:
        pairs = _pairs(self.return_values)
        with at("return_values"):
            table = tuple((round(to_si(years, "year"), 9), reading.number(value)) for years, value in pairs)
        path = reading.key.path
        if height_for(reading.document, path):
            return {path: period_table(table)}
        evidence = _fit_table(table, self.distribution, self.record_years, reading.unit or "")
        if self.record_years is None and self.uncertainty:
            reading.warnings.append(
                f"{path}: return values do not show how well they are known, so pf carries only "
                "their misfit. Give record_years, the length of the record behind them, to add the rest."
            )
        inputs = self._inputs(reading, evidence)
        return {**inputs, path: replace(inputs[path], return_values=dict(table))}


def stamped_files(folder: Path, names: list[str]) -> StampedFiles:
    """The files that the names stand for, each with what changes when it does."""
    files = (file for name in names for file in expand(folder / name))
    return tuple((file, file_stamp(file) if file.is_file() else None) for file in files)


def _role(path: str) -> Role | None:
    """What the record's values are checked as. A variable may be anything, so there the header decides."""
    if path in (HEIGHT, PERIOD):
        return "height"
    return "current" if path == "current.speed" else None


def _pairs(written: dict[str, Any] | list[Any]) -> list[Any]:
    return [list(pair) for pair in written.items()] if isinstance(written, dict) else written


def _is_pair(pair: Any) -> bool:
    return isinstance(pair, list | tuple) and len(pair) == 2 and not isinstance(pair[1], dict | list)


def _period_inputs(evidence: Evidence, source: str) -> dict[str, Input]:
    model, score = evidence.periods, f"{PERIOD}.scatter"
    if model is None:
        raise InputError(f"{source} has too few storms with a period. Name its column with period_column.")
    return {
        score: Random(
            _SCORE, True, description="the period's scatter at a height, as a standard normal score"
        ),
        PERIOD: Derived(
            (HEIGHT, score),
            lambda values: model.period(values[HEIGHT], values[score]),
            unit="s",
            description=model.description,
            source=source,
            evidence=model,
        ),
    }


# A study is loaded again for each override. The bootstrap has its own seed, so every run has one input.
@lru_cache(maxsize=8)
def _fit_record(files: StampedFiles, choices: Choices, role: Role | None) -> Evidence:
    record = read_record([file for file, _ in files], choices, role=role)
    if isinstance(record, Scatter):
        return Evidence(fit_scatter(record, choices), None, fit_periods(record))
    analysis = analyse(record, choices)
    periods, parts = fit_periods(record, analysis.events), break_down(analysis, choices.months)
    if (season := parts.season) is None:
        return Evidence(analysis, analysis.uncertain, periods)
    periods = periods and periods.shifted(record.values[season.peaks], record.periods[season.peaks])
    return Evidence(analysis, season, periods, parts)


@lru_cache(maxsize=64)
def _fit_table(
    table: tuple[tuple[float, float], ...], distribution: str, years: int | None, unit: str
) -> Evidence:
    periods, values = np.array(table).T
    stated = fit_return_values(periods, values, distribution, "return values", unit)
    errors: Array | None = stated.misfit_errors(BOOTSTRAP_SAMPLES // 4)
    if years is not None and not stated.tail.family.shapes:
        exact = predictive_tail(stated.tail, years, "l-moments")
        return Evidence(stated, exact if errors is None else exact.widened(errors))
    if years is not None:
        chance = refit(
            stated.tail, years, "l-moments", samples=BOOTSTRAP_SAMPLES, seed=0, runner=Runner(1)
        ).errors
        errors = chance if errors is None else chance + np.resize(errors, chance.shape)
    return Evidence(stated, None if errors is None else UncertainTail.from_errors(stated.tail, errors))
