"""How much a metre of each section takes at a value: the measure that its zones make least."""

from collections.abc import Sequence

import numpy as np

from ....models.base import Array
from ...checks.case import Case
from ...checks.shared.data_sheet import layer_volume
from ...checks.shared.restraints import SPACING
from ...errors import InputError
from .search import SectionDesign
from .series import Series
from .variation import Variation


def layer_areas(series: Series, thicknesses: Array) -> Array | None:
    """The volume in a metre of pipe, less the cutbacks. None unless a layer's thickness is varied."""
    study, path = series.at(series.variation.low).study, series.variation.path
    names = {f"pipe.layers.{name}.thickness": name for name in study.layers}
    if path not in names:
        return None
    try:
        return np.asarray(layer_volume(Case(study, study.system, {path: thicknesses}), names[path]))
    except InputError:
        # A check of the user's own can read a thickness with no pipe under it.
        return None


def is_safer_above(variation: Variation, designs: Sequence[SectionDesign]) -> bool:
    sides = [each.crossings[0].meets_above for each in designs if each.crossings]
    sides = sides or [each.checked_at == variation.low for each in designs]
    return 2 * sum(sides) >= len(sides)


def material(series: Series, values: Array, *, safer_above: bool) -> Array:
    """A layer's volume, or the number of restraints. Any other input costs more toward its safe side."""
    if series.variation.path == SPACING:
        return 1 / values
    areas = layer_areas(series, values)
    return (values if safer_above else -values) if areas is None else areas
