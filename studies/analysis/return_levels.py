"""Return levels from a record or a stated parent, and bounds on the largest value in a long time."""

from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ...reliability.arrays import Array
from ...reliability.extremes.families import FAMILIES
from ...reliability.extremes.tail import Tail
from ...reliability.running import Runner
from ..display.blocks import ReportSection
from ..display.result import Result
from ..errors import InputError
from ..metocean.extremes.analysis import BOOTSTRAP_SAMPLES, Analysis, IntervalMethod, analyse
from ..metocean.extremes.century import CENTURIES, Centuries, simulate
from ..metocean.extremes.choices import Choices
from ..metocean.extremes.display.fields import analysis_fields, return_levels, stated_fields, tail_fields
from ..metocean.extremes.display.sections import fit_sections, levels_table, parameters_table
from ..metocean.extremes.periods import PeriodModel, fit_periods
from ..metocean.extremes.stated import Stated, fit_scatter
from ..metocean.records import Record, Scatter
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

    @property
    def choices(self) -> Choices:
        given = self.model_dump(include=set(Choices.model_fields))
        return Choices.model_validate(given | {"method": None if self.method == "simulate" else self.method})


@dataclass(frozen=True)
class ExtremesResult(Result):
    kind = "extremes"
    fitted: Analysis | Stated | Tail
    unit: str
    years: Array
    seed: int
    periods: PeriodModel | None = None
    centuries: Centuries | None = None
    # The report that the command draws for `--out`.
    page: str = field(default="", repr=False)

    @property
    def source(self) -> str:
        return "a stated parent" if isinstance(self.fitted, Tail) else self.fitted.name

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
        if self.periods:
            fit["period"] = {name: getattr(self.periods, name) for name in ("factor", "exponent", "scatter")}
        if self.centuries:
            fit["bounds"] = self.centuries.bounds()
        return {
            "seed": self.seed,
            "unit": self.unit,
            "return_levels": return_levels(fitted, self.years),
            **fit,
        }

    def sections(self) -> list[ReportSection]:
        first = [self.centuries.section()] if self.centuries else []
        if not isinstance(self.fitted, Tail):
            return [*first, *fit_sections(self.fitted, self.years, self.periods)]
        levels = levels_table(self.fitted, self.years, self.unit, "of the stated parent")
        return [*first, ReportSection("Return levels", [levels, parameters_table(self.fitted, self.unit)])]

    def files(self) -> dict[str, str]:
        return super().files() | ({"extremes.html": self.page} if self.page else {})


def extreme_values(record: Record | Scatter | None, asked: Options, runner: Runner) -> ExtremesResult:
    simulating = asked.method == "simulate"
    years = np.array(asked.return_periods or ([100.0] if simulating else [10.0, 50.0, 100.0]))
    fitted: Analysis | Stated | Tail
    if record is not None:
        fitted, periods = _fit(record, asked, runner)
        tail, unit, warnings = fitted.tail, fitted.unit, fitted.warnings(years.max())
    else:
        tail, unit = _stated_parent(asked)
        fitted, periods, warnings = tail, None, []
    if years.min() <= tail.shortest_period:
        raise InputError(
            f"return period: {years.min():g} years is too short for {tail.rate or 1:.3g} events a year. Ask "
            f"for more than {tail.shortest_period:.3g}, or use the method peaks with a lower threshold."
        )
    centuries = None
    if simulating:
        samples = asked.samples or CENTURIES
        centuries = simulate(
            tail, years.tolist(), asked.confidences, unit, samples=samples, seed=asked.seed, runner=runner
        )
        warnings += centuries.warnings()
    return ExtremesResult(fitted, unit, years, asked.seed, periods, centuries, warnings=tuple(warnings))


def _fit(
    record: Record | Scatter, asked: Options, runner: Runner
) -> tuple[Analysis | Stated, PeriodModel | None]:
    if stated := [name for name in _PARENT if getattr(asked, name) is not None]:
        raise InputError(f"{stated[0]}: a parent is either stated or fitted to a file. Give one of the two.")
    samples = BOOTSTRAP_SAMPLES if asked.method == "simulate" else asked.samples or BOOTSTRAP_SAMPLES
    if samples > MOST_REFITS:
        raise InputError(f"samples: a bootstrap takes at most {MOST_REFITS:,}.")
    choices = asked.choices
    if isinstance(record, Scatter):
        return fit_scatter(record, choices), fit_periods(record)
    analysis = analyse(
        record, choices, interval=asked.interval, samples=samples, seed=asked.seed, runner=runner
    )
    return analysis, fit_periods(record, analysis.events) if record.significant_heights else None


def _stated_parent(asked: Options) -> tuple[Tail, str]:
    if asked.method != "simulate" or asked.distribution is None or asked.scale is None:
        raise InputError(
            "give a record's file, or state a parent to simulate from, as in --method simulate "
            "--distribution weibull --location 3 --scale 2 --shape 1.5 --rate 3."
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
