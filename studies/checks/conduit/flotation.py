"""A pipe that should stay down and floats, and one that should stay up and sinks."""

from ....models.base import GRAVITY, Values
from ....models.conduit.buoyancy import buoyant_force
from ...study.keys import Number
from ..case import Case
from ..check import Balance, Check
from ..shared.alternatives import given_or
from ..shared.pipe import note_specific_gravity, section, submerged_weight, water_density
from ..shared.restraints import leave_out_restraints

_FLOTATION_KEYS = (
    Number(
        "liquefied_density",
        "kg/m^3",
        "The bulk density of liquefied soil round the pipe, pore water included; none if left out",
        positive=True,
    ),
    Number("embedment", "m", "How far the pipe reaches down into that soil; wholly if left out"),
    Number("hold_down", "N/m", "What anchors or saddles add to the pipe's weight", 0),
)


def flotation(case: Case) -> Balance:
    leave_out_restraints(case)
    pipe, water = section(case), water_density(case)
    if case.own("liquefied_density") in case:
        soil = case[case.own("liquefied_density")]
        case.forbid(
            soil < water,
            case.own("liquefied_density"),
            "liquefied soil lighter than water",
            "Give its bulk density, about 1500 to 2000 kg/m^3, not its buoyant one.",
        )
        embedment = given_or(case, case.own("embedment"), pipe.diameter)
        buoyancy: Values = buoyant_force(pipe.diameter, water, soil, embedment)
    else:
        buoyancy = pipe.buoyancy(water)
    weight = GRAVITY * pipe.mass
    case.note("weight", weight, "N/m")
    case.note("buoyancy", buoyancy, "N/m")
    case.note("net_buoyancy", buoyancy - weight, "N/m")
    note_specific_gravity(case)
    return Balance(weight + case[case.own("hold_down")], buoyancy)


def sinking(case: Case) -> Balance:
    leave_out_restraints(case)
    buoyancy = section(case).buoyancy(water_density(case))
    case.note("buoyancy", buoyancy, "N/m")
    return Balance(buoyancy, buoyancy + submerged_weight(case))


CHECKS = {
    "flotation": Check(
        flotation, "N/m", "Buoyancy in water or liquefied soil exceeds the pipe's weight", _FLOTATION_KEYS
    ),
    "sinking": Check(
        sinking, "N/m", "A buoyant conduit, with its marine growth, outweighs its buoyancy", exposed=True
    ),
}
