"""What a user can choose about a fit. The command's flags and a `record` input's keys are both these."""

import re
from typing import Any, Literal, Self

from pydantic import Field, field_validator

from ....reliability.extremes.families import FOR_MAXIMA, FOR_PEAKS, Family
from ....reliability.extremes.fitting.fit import Estimator
from ....reliability.extremes.series import HOUR, YEAR
from ...errors import InputError
from ...study.validation import at
from ...units import split_quantity, to_si
from ..records import Layout
from ..seasons import WHOLE_YEAR, Season, month_number

Name = Literal["gumbel", "gev", "weibull", "gpd", "exponential"]

# The storm peaks' distributions that give these annual maxima.
_COUNTERPARTS = {"gumbel": "exponential", "gev": "gpd"}


class Choices(Layout):
    method: Literal["annual", "peaks"] | None = Field(
        None, description="Annual maxima, or storm peaks; peaks when a threshold or a gpd is given"
    )
    distribution: Name | None = Field(None, description="gumbel for annual maxima and gpd for peaks")
    fit: Estimator = Field("likelihood", description="How the parameters are estimated")
    threshold: float | str | None = Field(None, description="For peaks; the value exceeded 1% of the time")
    separation: float | str = Field("48 h", description="The lull that parts one storm from the next")
    start_month: int = Field(1, ge=1, le=12, description="The month in which a year begins")
    min_coverage: float = Field(0.5, ge=0.1, le=1, description="The share of a year that must be observed")
    sea_state: float | str = Field("3 h", description="How long a sea state lasts")
    season: list[str | int] | str | int | None = Field(
        None, description='The first and the last month, as in ["April", "September"]; the whole year'
    )

    @field_validator("season", mode="before")
    @classmethod
    def _names_months(cls, written: Any) -> Any:
        try:
            _season(written)
        except InputError as error:
            raise ValueError(str(error)) from None
        return written

    @property
    def months(self) -> Season:
        return _season(self.season)

    @property
    def separation_seconds(self) -> float:
        return _seconds(self.separation, "separation")

    @property
    def sea_state_seconds(self) -> float:
        duration = _seconds(self.sea_state, "sea_state")
        if not 0 < duration < YEAR:
            raise InputError('sea_state: must be above 0 and under a year, as in "3 h".')
        return duration

    def with_peaks(self) -> Self:
        """For a season, sectors or months, which a year's one maximum is too little to share out."""
        name = _COUNTERPARTS.get(self.distribution or "", self.distribution)
        return self.model_copy(update={"method": "peaks", "distribution": name})

    @property
    def by_peaks(self) -> bool:
        implied = self.threshold is not None or self.distribution not in (None, *FOR_MAXIMA)
        return self.method == "peaks" or (self.method is None and implied)

    @property
    def family(self) -> Family:
        families, events = (FOR_PEAKS, "storm peaks") if self.by_peaks else (FOR_MAXIMA, "annual maxima")
        if self.distribution not in (None, *families):
            raise InputError(
                f"distribution: {self.distribution} does not describe {events}. Choose from "
                f"{', '.join(families)}, or use the method {'annual' if self.by_peaks else 'peaks'}."
            )
        return families[self.distribution or ("gpd" if self.by_peaks else "gumbel")]


def _season(written: Any) -> Season:
    if written is None or written == "all":
        return WHOLE_YEAR
    ends = written if isinstance(written, list) else re.split(r"\s*(?:[-–]|\bto\b)\s*", str(written))
    if not 1 <= len(ends) <= 2:
        raise InputError('give the first and the last month, as in ["April", "September"].')
    first, last = (
        int(text) if re.fullmatch(r"0?[1-9]|1[012]", text) else month_number(text)
        for text in (str(ends[0]), str(ends[-1]))
    )
    return WHOLE_YEAR if Season(first, last).is_whole_year else Season(first, last)


def _seconds(written: float | str, name: str) -> float:
    """A bare number is seconds, as everywhere; but no storm is timed so, and a small one means hours."""
    with at(name):
        value = to_si(written, "s")
        if value < 0:
            raise InputError("must not be negative.")
        bare = not isinstance(written, str) or not split_quantity(written)[1]
        return value * HOUR if bare and value < 600 else value
