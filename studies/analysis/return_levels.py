"""Return levels from a record or a stated parent, and bounds on the largest value in a long time."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ...reliability.arrays import Array
from ...reliability.extremes.families import FAMILIES
from ...reliability.extremes.tail import Tail
from ...reliability.running import Runner
from ..display.blocks import ReportSection
from ..display.result import Result
from ..display.spreadsheet import table_csv
from ..errors import InputError
from ..metocean.extremes.analysis import BOOTSTRAP_SAMPLES, Analysis, IntervalMethod, analyse
from ..metocean.extremes.breakdown import Breakdown, break_down
from ..metocean.extremes.candidates import MeanExcess, candidates, mean_residual_life
from ..metocean.extremes.century import CENTURIES, Centuries, simulate
from ..metocean.extremes.choices import Choices
from ..metocean.extremes.contours import Contours, fit_contours
from ..metocean.extremes.design_table import design_table
from ..metocean.extremes.display.choosing import (
    comparison_fields,
    comparison_section,
    contour_fields,
    contour_points,
    contour_section,
    rose_section,
)
from ..metocean.extremes.display.fields import analysis_fields, stated_fields, tail_fields
from ..metocean.extremes.display.levels import (
    breakdown_fields,
    class_sections,
    level_fields,
    levels_table,
    season_section,
)
from ..metocean.extremes.display.sections import fit_sections, parameters_table
from ..metocean.extremes.levels import Waves, design_levels
from ..metocean.extremes.periods import PeriodModel, fit_periods
from ..metocean.extremes.stated import Stated, fit_scatter
from ..metocean.records import Record, Scatter
from ..metocean.seasons import WHOLE_YEAR
from ..study.validation import at
from ..units import base_unit, split_quantity, to_si

MOST_REFITS = 100_000
_PARENT = ("location", "scale", "shape", "rate")


class Options(Choices):
    method: Literal["annual", "peaks", "simulate"] | None = None  # type: ignore[assignment]
    return_periods: list[Annotated[float, Field(gt=0, le=1e9)]] = Field([], max_length=1000)
    interval: IntervalMethod | None = None
    confidences: list[Annotated[float, Field(gt=0, lt=1)]] = Field([0.9, 0.95, 0.99], min_length=1)
    samples: int | None = Field(None, ge=20, le=10**9)
    seed: int = Field(0, ge=0)
    location: float | str | None = None
    scale: float | str | None = None
    shape: float | None = None
    rate: float | None = Field(None, gt=0)
    sectors: int | None = Field(None, ge=2, le=72)
    by_month: bool = False
    compare: bool = False
    contour: bool = False

    @property
    def classed(self) -> bool:
        return bool(self.sectors or self.by_month) or not self.months.is_whole_year

    @property
    def choices(self) -> Choices:
        given = self.model_dump(include=set(Choices.model_fields))
        return Choices.model_validate(given | {"method": None if self.method == "simulate" else self.method})


@dataclass(frozen=True)
class ExtremesResult(Result):
    """`fitted` is for the whole record. With a season among the `parts`, the main levels are the season's."""

    kind = "extremes"
    fitted: Analysis | Stated | Tail
    unit: str
    years: Array
    seed: int
    waves: Waves | None = None
    centuries: Centuries | None = None
    parts: Breakdown | None = None
    contours: Contours | None = None
    compared: bool = False
    # The report that the command draws for `--out`.
    page: str = field(default="", repr=False)

    @property
    def source(self) -> str:
        return "a stated parent" if isinstance(self.fitted, Tail) else self.fitted.name

    @property
    def periods(self) -> PeriodModel | None:
        return self.waves.periods if self.waves else None

    def fields(self) -> dict[str, Any]:
        fitted = self.fitted
        if isinstance(fitted, Tail):
            fit = {"method": "simulate", **tail_fields(fitted), "record": None, "events": None}
        else:
            own = analysis_fields(fitted) if isinstance(fitted, Analysis) else stated_fields(fitted)
            fit = {
                "method": "simulate" if self.centuries else fitted.method,
                **tail_fields(fitted.tail),
                **own,
            }
        levels = level_fields(design_levels(fitted, self._whole_years, self.waves))
        fields = {"seed": self.seed, "unit": self.unit, "season": None, "return_levels": levels, **fit}
        if self.periods:
            fields["period"] = {
                name: getattr(self.periods, name) for name in ("factor", "exponent", "scatter")
            }
        if self.centuries:
            fields["bounds"] = self.centuries.bounds()
        if parts := self.parts:
            if parts.season:
                fields["whole_year"] = {
                    key: fields[key] for key in ("events", "rate", "parameters", "return_levels")
                }
            fields["season"] = None if parts.during.is_whole_year else parts.during.name
            fields |= breakdown_fields(parts, self.years, self.waves)
        if self.compared:
            fields |= comparison_fields(*self._comparison, self.years)
        if self.contours:
            fields["contours"] = contour_fields(self.contours)
        return fields

    def sections(self) -> list[ReportSection]:
        return self._sections(self.compared)

    def page_sections(self) -> list[ReportSection]:
        """The page always has what helps to choose a fit."""
        return self._sections(isinstance(self.fitted, Analysis))

    def files(self) -> dict[str, str]:
        files = super().files() | ({"extremes.html": self.page} if self.page else {})
        if not isinstance(self.fitted, Tail):
            files |= design_table(self.fitted, self.parts, self.years, self.waves)
        if self.contours:
            files["extremes-contours.csv"] = table_csv(contour_points(self.contours))
        return files

    @property
    def _whole_years(self) -> Array:
        tail = self.fitted if isinstance(self.fitted, Tail) else self.fitted.tail
        return np.asarray(self.years[self.years > tail.shortest_period])

    @cached_property
    def _comparison(self) -> tuple[list[Analysis], list[MeanExcess]]:
        assert isinstance(self.fitted, Analysis)
        return candidates(self.fitted, self.seed), mean_residual_life(self.fitted)

    def _sections(self, compared: bool) -> list[ReportSection]:
        fitted, parts, years = self.fitted, self.parts, self.years
        sections = [self.centuries.section()] if self.centuries else []
        if isinstance(fitted, Tail):
            levels = levels_table(
                "return-levels", "of the stated parent", design_levels(fitted, years), self.unit
            )
            return [*sections, ReportSection("Return levels", [levels, parameters_table(fitted, self.unit)])]
        seasonal = bool(parts and parts.season)
        whole, *record = fit_sections(fitted, self._whole_years, self.waves, after_season=seasonal)
        classes = class_sections(parts, years, self.waves) if parts else []
        sections += (
            [season_section(parts, years, self.waves), *classes, whole]
            if parts and seasonal
            else [whole, *classes]
        )
        if self.contours:
            sections.append(contour_section(self.contours))
        if parts and compared:
            sections.append(comparison_section(parts.analysis, *self._comparison, years))
        if parts:
            sections.append(rose_section(parts.analysis, len(parts.sectors)))
        return [*sections, *record]


def extreme_values(record: Record | Scatter | None, asked: Options, runner: Runner) -> ExtremesResult:
    fitted: Analysis | Stated | Tail
    parts = waves = contours = centuries = None
    if record is None:
        fitted, unit = _stated_parent(asked)
        tail, years, warnings = fitted, _return_periods(asked, fitted), []
    else:
        fitted, waves = _fit(record, asked, runner)
        tail, unit, years = fitted.tail, fitted.unit, _return_periods(asked, fitted.tail, fitted.method)
        warnings = fitted.warnings(years.max())
    if isinstance(fitted, Analysis):
        parts = break_down(fitted, asked.months, asked.sectors, asked.by_month)
        tail = parts.season.tail if parts.season else tail
        warnings += parts.warnings()
    if record is not None and asked.contour:
        contours = fit_contours(record, parts.during if parts else WHOLE_YEAR, years, asked.sea_state_seconds)
        warnings += contours.warnings(float(tail.return_level(years.max())))
    if asked.method == "simulate":
        samples = asked.samples or CENTURIES
        centuries = simulate(
            tail, years.tolist(), asked.confidences, unit, samples=samples, seed=asked.seed, runner=runner
        )
        warnings += centuries.warnings()
    return ExtremesResult(
        fitted,
        unit,
        years,
        asked.seed,
        waves,
        centuries,
        parts,
        contours,
        asked.compare,
        warnings=tuple(warnings),
    )


def _return_periods(asked: Options, tail: Tail, method: str = "") -> Array:
    usual = [100.0] if asked.method == "simulate" else [10.0, 50.0, 100.0]
    if method == "peaks" and asked.method != "simulate" and (tail.shortest_period < 1 or asked.classed):
        usual.insert(0, 1.0)
    shortest = min(asked.return_periods or set(usual) - {1.0})
    if shortest <= tail.shortest_period:
        raise InputError(
            f"return period: {shortest:g} years is too short for {tail.rate or 1:.3g} events a year. Ask "
            f"for more than {tail.shortest_period:.3g}, or use the method peaks with a lower threshold."
        )
    return np.array(asked.return_periods or usual)


def _fit(record: Record | Scatter, asked: Options, runner: Runner) -> tuple[Analysis | Stated, Waves | None]:
    if asked.rate is not None and asked.method != "simulate":
        raise InputError(
            "rate: a record's rate of storms is counted from the record, and --rate is only for a parent "
            "stated with --method simulate. If the file lists only storms or some rows, give the years that "
            "it stands for with --years. To change the count of storms, change --threshold."
        )
    if stated := [name for name in _PARENT if getattr(asked, name) is not None]:
        raise InputError(f"{stated[0]}: a parent is either stated or fitted to a file. Give one of the two.")
    samples = BOOTSTRAP_SAMPLES if asked.method == "simulate" else asked.samples or BOOTSTRAP_SAMPLES
    if samples > MOST_REFITS:
        raise InputError(f"samples: a bootstrap takes at most {MOST_REFITS:,}.")
    choices, classed = asked.choices, bool(asked.sectors or asked.by_month)
    if isinstance(record, Scatter):
        if asked.compare:
            raise InputError(
                f"compare: {record.name} is a scatter diagram, which has no events to test a fit on."
            )
        fitted = fit_scatter(record, choices.with_peaks() if classed else choices)
        return fitted, Waves(fit_periods(record), asked.sea_state_seconds)
    analysis = analyse(
        record,
        choices,
        interval=asked.interval,
        samples=samples,
        seed=asked.seed,
        runner=runner,
        classed=classed,
    )
    if not record.significant_heights:
        return analysis, None
    return analysis, Waves(fit_periods(record, analysis.events), asked.sea_state_seconds)


def _stated_parent(asked: Options) -> tuple[Tail, str]:
    if asked.method != "simulate" or asked.distribution is None or asked.scale is None:
        raise InputError(
            "give a record's file, or state a parent to simulate from, as in --method simulate "
            "--distribution weibull --location 3 --scale 2 --shape 1.5 --rate 3."
        )
    if asked.classed or asked.compare or asked.contour:
        raise InputError(
            "a stated parent has no seasons, sectors, candidates or contours. Give a record's file."
        )
    family = FAMILIES[asked.distribution]
    if (asked.shape is None) != (family.shapes is None):
        raise InputError(
            f"shape: a {family.label} distribution {'needs one' if family.shapes else 'has none'}."
        )
    with at("location and scale"):
        written = [split_quantity(x)[1] for x in (asked.scale, asked.location) if isinstance(x, str)]
        unit = base_unit(next(filter(None, written), ""))
        location, scale = to_si(asked.location or 0, unit), to_si(asked.scale, unit, difference=True)
    shape = asked.shape or 0.0
    if scale <= 0 or not (0.1 <= shape <= 100 if family.name == "weibull" else -5 <= shape < 0.5):
        raise InputError(
            "the scale must be above 0, and the shape from 0.1 to 100 for weibull; for gev and gpd, from -5 "
            "to under 0.5, beyond which the largest value has no standard deviation to fit a Gumbel with."
        )
    return Tail(family, location, scale, shape, asked.rate), unit
