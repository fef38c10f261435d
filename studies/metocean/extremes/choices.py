"""What a user can choose about a fit. The command's flags and a `record` input's keys are both these."""

from typing import Literal

from pydantic import Field

from ....reliability.extremes.families import FOR_MAXIMA, FOR_PEAKS, Family
from ....reliability.extremes.fitting.fit import Estimator
from ...errors import InputError
from ..records import Layout

Name = Literal["gumbel", "gev", "weibull", "gpd", "exponential"]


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
    sea_state: float | str = Field("3 h", description="How long each of a scatter diagram's sea states lasts")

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
