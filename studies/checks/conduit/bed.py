"""The shear on the undisturbed bed, and the shear that the bed withstands."""

from typing import Literal, NamedTuple

import numpy as np

from ....models.base import Values
from ....models.conduit import sediment
from ....models.conduit.soils import SOIL_LIMITS
from ...errors import InputError
from ...study.keys import Number, Option
from ..case import Case, shared
from ..shared.approach import direction
from ..shared.flow import LocalWave, flow_at, local_wave
from ..shared.pipe import water_density, water_viscosity
from ..shared.spreading import angle_to_current
from .raised import current_at, has_waves

KEYS = (
    Number("seabed.grain_size", "m", "The median grain size d50", positive=True),
    Number("seabed.porosity", "", "The bed's share of voids", 0.4, high=1),
    Number(
        "seabed.shields", "", "The critical Shields number; from the grain size if left out", positive=True
    ),
    Option(
        "seabed.erosion_class",
        Literal[tuple(SOIL_LIMITS)] | None,
        "A soil with tabulated limits of speed and shear, in place of Shields' criterion",
    ),
)

# The tabulated limits were measured about this far above the bed, and a current with no height is put there.
REFERENCE_HEIGHT = 1.0
LARGEST_GRAVEL = 0.06


class BedShear(NamedTuple):
    """In Pa: the peak under waves and current, that of the current alone, and the bed's limit."""

    peak: Values
    current: Values
    critical: Values


def tabulated(case: Case) -> bool:
    return case.option("seabed.erosion_class") is not None


@shared
def _wave(case: Case) -> LocalWave:
    return local_wave(case, 0.0)


@shared
def wave_at_bed(case: Case) -> tuple[Values, Values]:
    """The peak orbital velocity and the period."""
    if not has_waves(case):
        return 0.0, 1.0
    return flow_at(case, _wave(case), 0.0, 0.0).orbit(0.0)[0], _wave(case).period


@shared
def bed_shear(case: Case) -> BedShear:
    if not tabulated(case) and "seabed.grain_size" not in case:
        raise InputError(
            f"seabed.grain_size: the check {case.spec.name} needs the median grain size, "
            'or for a cohesive bed an erosion_class such as "compact clay". Add one to [seabed].'
        )
    fluid = water_density(case), water_viscosity(case)
    roughness = 0.0 if tabulated(case) else sediment.grain_roughness(case["seabed.grain_size"])
    speed, (velocity, period) = np.abs(current_at(case, REFERENCE_HEIGHT)), wave_at_bed(case)
    current = peak = sediment.current_shear(speed, REFERENCE_HEIGHT, roughness, *fluid)
    between: Values = 0.0
    if has_waves(case):
        between = angle_to_current(case, _wave(case).angle - direction(case, "current.angle"))
        peak = sediment.combined_shear(
            current, sediment.wave_shear(velocity, period, roughness, *fluid), between
        )
    if tabulated(case):
        # The tables' shears came from speeds over rough canal beds, so the speed is held to its limit too.
        limit = SOIL_LIMITS[case.option("seabed.erosion_class")]
        fastest = np.hypot(speed + velocity * np.abs(np.cos(between)), velocity * np.sin(between))
        shear = BedShear(
            np.maximum(peak, limit.shear_at(fastest)), np.maximum(current, limit.shear_at(speed)), limit.shear
        )
    else:
        shear = BedShear(peak, current, _critical_shear(case, *fluid))
    case.note("bed_shear", shear.peak, "Pa")
    case.note("critical_shear", shear.critical, "Pa")
    return shear


def _critical_shear(case: Case, density: Values, viscosity: Values) -> Values:
    size, grains = case["seabed.grain_size"], case["seabed.grain_density"]
    case.forbid(grains <= density, "seabed.grain_density", "grains lighter than water", "Check its unit.")
    case.check_range(sediment.COHESIONLESS, size)
    if case.nominal and np.any(size > LARGEST_GRAVEL):
        case.warn(
            f"seabed.grain_size is {np.max(size):.3g} m, which is cobbles or rock. "
            'A bare number is in metres: for sand write "0.3 mm".'
        )
    if "seabed.shields" in case:
        shields = case["seabed.shields"]
    else:
        shields = sediment.critical_shields(size, np.maximum(grains / density, 1.0), viscosity)
        case.note("critical_shields", shields)
    return np.asarray(np.maximum(sediment.critical_shear(shields, size, grains, density), 1e-12))
