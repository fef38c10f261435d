"""DNV-RP-F109's generalised lateral stability method on sand, which allows some displacement."""

import numpy as np

from ...models.base import Values
from ...models.f109 import criteria
from ...models.f109 import generalised as curves
from ..errors import InputError
from ..study.keys import Number, Option
from .case import Case
from .check import Balance, Check
from .f109 import explain_code
from .shared.bed_sea import bed_sea, current_across
from .shared.pipe import section, water_density
from .shared.restraints import leave_out_restraints
from .shared.soil import bed_weight

OWN_KEYS = (
    Number(
        "diameters",
        "",
        "The displacement that is allowed in a storm, in diameters",
        curves.LARGEST_LIMIT,
        low=curves.STABLE_LIMIT,
        high=curves.LARGEST_LIMIT,
    ),
    Option("soil", criteria.Soil, "The bed, of which only sand has curves; by default as the study implies"),
)

_STABLE_SOURCES = "two sources agree on the table for 0.5 D, but that for K below 10 rests on one."
_ALL_SOURCES = (
    "the table for 10 D rests on one source, as does that for 0.5 D at K below 10. The rule between 0.5 D "
    "and 10 D, which also allows for the number of waves, is recalled and not confirmed."
)
_NO_CURVES = {
    "clay": "the one source of the curves for clay contradicts itself, so bedfast has none",
    "rock": "the curves rely on the pipe digging in, so there are none for rock",
}
# Up to this many times the end of a range, a result is only marked.
_FAR = 1.5
_BEYOND = f"N or a specific gravity over {_FAR:g} times the curves' range, where the method does not apply"


def generalised(case: Case) -> Balance:
    _require_sand(case)
    sea, current, pipe, density = bed_sea(case), current_across(case), section(case), water_density(case)
    diameters, weight = case[case.own("diameters")], bed_weight(case)
    needed = curves.design_weights(
        sea.velocity, sea.period, current, pipe.diameter, density, sea.oscillations, diameters
    )
    holding = curves.holding_weight(weight, case.radians("site.slope"), case.radians("site.cross_slope"))
    gravity = pipe.specific_gravity(density)
    reach = np.maximum(
        needed.acceleration / curves.ACCELERATION_RANGE.high, gravity / curves.GRAVITY_RANGE.high
    )
    if case.explaining:
        _explain(case, needed, holding, gravity)
        case.flag(f"{_BEYOND} and the check cannot pass", reach > _FAR)
        explain_code(case, weight, pipe.buoyancy(density))
    failing = np.maximum(needed.required, reach * holding)
    return Balance(holding, np.where(reach > _FAR, failing, needed.required))


def _require_sand(case: Case) -> None:
    options, own = case.study.options, case.own("soil")
    if options[own]:
        said = {own: options[own]}
    else:
        coded = (f"checks.{name}.soil" for name, spec in case.study.checks.items() if spec.mode == "f109")
        said = {path: options[path] for path in coded}
        said |= {"seabed.shear_strength": "clay"} if "seabed.shear_strength" in case else {}
    said["seabed.passive_resistance"] = options["seabed.passive_resistance"]
    for path, soil in said.items():
        if soil in _NO_CURVES:
            raise InputError(
                f"checks.{case.spec.name}: {path} makes the bed {soil}, and this check is for sand: "
                f"{_NO_CURVES[soil]}. Use the check f109."
            )


def _explain(case: Case, needed: curves.DesignWeights, holding: Values, gravity: Values) -> None:
    sea, diameters = bed_sea(case), case[case.own("diameters")]
    pressure = 0.5 * water_density(case) * section(case).diameter * np.maximum(sea.velocity, 1e-30) ** 2
    case.note("keulegan_carpenter", needed.keulegan_carpenter)
    case.note("current_ratio", needed.current_ratio)
    case.note("acceleration_parameter", needed.acceleration)
    case.note("weight_parameter", holding / pressure)
    case.note("required_weight_parameter", needed.required / pressure)
    case.note("weight_for_half_a_diameter", needed.stable, "N/m")
    case.note("weight_for_ten_diameters", needed.ten_diameters, "N/m")
    case.note("required_weight", needed.required, "N/m")
    case.check_range(curves.ACCELERATION_RANGE, needed.acceleration)
    case.check_range(curves.GRAVITY_RANGE, gravity)
    moves = diameters > curves.STABLE_LIMIT
    case.flag(
        f"a storm of under {curves.FEWEST_WAVES:g} waves, which is taken to have that many",
        moves & (sea.oscillations < curves.FEWEST_WAVES),
    )
    if not case.nominal:
        return
    case.warn(_ALL_SOURCES if np.any(moves) else _STABLE_SOURCES)
    leave_out_restraints(case)
    if "seabed.friction" in case and np.any(case.apart()["seabed.friction"] < 0.9 * curves.FRICTION):
        case.warn(
            f"the curves are for sand with a friction of {curves.FRICTION:g}, and do not use the lower "
            "seabed.friction. On that bed the pipe needs more weight than they ask for."
        )


CHECKS = {
    "generalised": Check(
        generalised,
        "N/m",
        "DNV-RP-F109's generalised lateral stability on sand, for 0.5 to 10 diameters of displacement",
        OWN_KEYS,
        code_check=True,
        exposed=True,
        unbroken=True,
    )
}
