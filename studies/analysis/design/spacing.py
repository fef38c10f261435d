"""What a design of the restraints' spacing adds: its limit, and how many units it takes."""

import math
from collections.abc import Iterable, Sequence

from ...checks.shared.restraints import MAX_SPACING, SPACING
from ...study.study import Study
from .series import Series
from .variation import random_sources


def has_units(study: Study) -> bool:
    return "restraints.mass" in study.inputs and bool(study.value_of("restraints.mass", {}) > 0)


def widest_spacing(series: Sequence[Series]) -> float | None:
    """The least `max_spacing` of any condition, if the spacing is varied and its range reaches that."""
    variation = series[0].variation
    studies = (each.section.study for each in series if variation.path == SPACING and each.readers)
    limits = (
        float(study.value_of(MAX_SPACING, {}))
        for study in studies
        if MAX_SPACING in study.inputs and has_units(study) and not any(random_sources(study, MAX_SPACING))
    )
    limit = min(limits, default=math.inf)
    return min(limit, variation.high) if variation.low < limit <= variation.high * (1 + 1e-9) else None


def unit_count(lengths: Iterable[float], spacing: float) -> int:
    """Each unit holds one spacing's length of pipe.

    >>> unit_count([500, 500], 40), unit_count([1000.0000001], 10), unit_count([101], 10)
    (25, 100, 11)
    """
    return math.ceil(math.fsum(lengths) / spacing - 1e-6)
