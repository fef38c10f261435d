"""What the wave tank is given, from a study's inputs."""

from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ....models.base import Array, Mask, ModelError, Values
from ....models.rubble.section import Mound, Rock, check_wave, fits, highest_wave, top_height
from ...errors import InputError
from ..case import Case, shared
from ..shared.pipe import section
from ..shared.wave import design_wave

if TYPE_CHECKING:
    from ....models.rubble.loads import Loads

# The tank resolves a wave this small a share of the breaking height. A smaller one's force is scaled from it.
SMALLEST_WAVE = 1e-4


class Setting(NamedTuple):
    """Numbers for one run of the tank, or arrays for many."""

    height: Values
    period: Values
    depth: Values
    diameter: Values
    cover: Values
    crest_width: Values
    bedding: Values
    side_slope: Values
    porosity: Values
    stone_size: Values
    added_mass: Values
    laminar_drag: Values
    turbulent_drag: Values

    @property
    def top(self) -> Array:
        return top_height(self.diameter, self.cover, self.bedding)

    @property
    def breaking_height(self) -> Array:
        """Zero or less where the mound is not under water."""
        return highest_wave(self.period, self.depth, self.top)

    @property
    def fits(self) -> Mask:
        return fits(self.diameter, self.cover, self.crest_width, self.side_slope)

    def each(self) -> list["Setting"]:
        """One setting of plain numbers for each sample."""
        columns = [column.ravel().tolist() for column in np.broadcast_arrays(*self)]
        return [Setting(*row) for row in zip(*columns, strict=True)]

    def parts(self) -> tuple[Mound, Rock]:
        """Of one run. Raises ModelError for a setting that the tank is sure to refuse."""
        height, period, depth, *sizes = map(float, self)
        mound, rock = Mound(*sizes[:5]), Rock(*sizes[5:])
        check_wave(height or 1e-300, period, depth, mound.top)
        return mound, rock


@shared
def setting(case: Case) -> Setting:
    height, period, angle, _ = design_wave(case, case["rubble.bedding"] + section(case).diameter / 2)
    given = Setting(
        height,
        period,
        case["site.depth"],
        section(case).diameter,
        *(case[f"rubble.{name}"] for name in Setting._fields[4:]),
    )
    case.forbid(
        given.stone_size > given.top,
        "rubble.stone_size",
        "stones larger than the whole mound is high",
        'A bare number is in metres: for less write "250 mm".',
    )
    if case.nominal:
        try:
            for one in given.each():
                one.parts()
        except ModelError as error:
            raise InputError(f"checks.{case.spec.name}: {error}") from None
        _warn_of_what_is_left_out(case, angle)
    return given


def _warn_of_what_is_left_out(case: Case, angle: Values) -> None:
    if np.any(np.abs(np.cos(angle)) > 0.1) or "waves.spreading" in case:
        case.warn("the wave tank takes the waves as square on, which overstates oblique or spread waves.")
    if "current.speed" in case.study.given:
        case.warn("the wave tank has no current, so current.speed does not load the covered pipe.")


def tank_runs(case: Case) -> list["Loads"]:
    """A run of the tank for each sample, or its reason for refusing one."""
    try:
        return [solved(one, case.option("rubble.refinement")) for one in setting(case).each()]
    except ModelError as error:
        raise InputError(f"checks.{case.spec.name}: {error}") from None


def solved(one: Setting, refinement: float) -> "Loads":
    """A run of the tank in water of unit density, since every force is in proportion to that."""
    return _solved(float(refinement), *map(float, one))


@lru_cache(maxsize=8)
def _solved(refinement: float, height: float, period: float, depth: float, *rest: float) -> "Loads":
    from ....models.rubble.loads import simulate

    one = Setting(height, period, depth, *rest)
    mound, rock = one.parts()
    resolved = max(height, SMALLEST_WAVE * float(one.breaking_height))
    loads = simulate(resolved, period, depth, mound, rock, water_density=1.0, refinement=refinement)
    scaled = ("forces", "cycle", "pressure", "seepage")
    return replace(loads, **{name: getattr(loads, name) * (height / resolved) for name in scaled})
