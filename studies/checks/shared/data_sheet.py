"""The pipe as its data sheet gives it: a bore and layers, or a cable's diameter and mass."""

from typing import NamedTuple

import numpy as np

from ....models.base import Values
from ....models.section import CrossSection, cutback_share, layered_section
from ...errors import InputError
from ...study.keys import Number
from ..case import Case, first_where, shared
from .alternatives import given_or

KEYS = (
    Number(
        "pipe.outer_diameter",
        "m",
        "In place of inner_diameter: the outside diameter of the first layer, or with mass, of a cable",
        positive=True,
    ),
    Number(
        "pipe.mass",
        "kg/m",
        "The mass in air of a cable or an empty flexible pipe, all that lies within outer_diameter",
        positive=True,
    ),
    Number("pipe.corrosion", "m", "The thickness lost from the inside of the first layer"),
    Number("pipe.joint_length", "m", "The length of one joint, for a layer's cutback", 12.2, positive=True),
)

STEEL_DENSITY = 7850
_MOST_USUAL_ABSORPTION = 0.1


class Layer(NamedTuple):
    """`cut_back` is the share of a joint that holds infill, which is sea water where `infill` is None."""

    name: str
    thickness: Values
    density: Values
    absorption: Values | None = None
    cut_back: Values | None = None
    infill: Values | None = None


class DataSheet(NamedTuple):
    """After corrosion. `core` is what `pipe.mass` describes, without its contents; the layers lie on it."""

    bore: Values
    contents_density: Values
    core: CrossSection | None
    layers: list[Layer]

    @property
    def contents(self) -> CrossSection:
        return layered_section(self.bore, self.contents_density, ())

    @property
    def inside_layers(self) -> CrossSection:
        if self.core is None:
            return self.contents
        return CrossSection(self.core.diameter, self.core.mass + self.contents.mass)


@shared
def data_sheet(case: Case) -> DataSheet:
    if "pipe.mass" in case:
        return _by_mass(case)
    if not case.study.layers:
        raise InputError(
            f"pipe.layers: the check {case.spec.name} needs the pipe's wall. Add at least one layer, "
            "or for a cable give outer_diameter and mass."
        )
    by_outside = "pipe.outer_diameter" in case
    if by_outside and "pipe.inner_diameter" in case:
        raise InputError(
            "pipe.outer_diameter: inner_diameter and the first layer's thickness also give this. "
            "Keep one of the two diameters."
        )
    if not by_outside and "pipe.inner_diameter" not in case:
        raise InputError(
            f"pipe.inner_diameter: the check {case.spec.name} needs this input (the bore). "
            "Add it, or outer_diameter, to the study."
        )
    bore = case["pipe.outer_diameter" if by_outside else "pipe.inner_diameter"]
    contents = case["pipe.contents_density"]
    wall, *coats = (_layer(case, name) for name in case.study.layers)
    thickness = wall.thickness
    if by_outside:
        case.forbid(
            thickness > bore / 2,
            f"pipe.layers.{wall.name}.thickness",
            "a wall thicker than the pipe's radius",
            'pipe.outer_diameter is that of this layer. A bare number is in metres: for less write "19 mm".',
        )
        thickness = np.minimum(thickness, bore / 2)
        bore = bore - 2 * thickness
    if "pipe.corrosion" in case:
        lost = case["pipe.corrosion"]
        case.forbid(
            (lost >= thickness) & (lost > 0),
            "pipe.corrosion",
            "corrosion through the whole wall",
            f'It is taken from the layer {wall.name}. A bare number is in metres: for less write "3 mm".',
        )
        lost = np.minimum(lost, thickness)
        bore, thickness = bore + 2 * lost, thickness - lost
    return DataSheet(bore, contents, None, [wall._replace(thickness=thickness), *coats])


def layer_volume(case: Case, name: str) -> Values:
    """In a metre of pipe, less the cutbacks."""
    sheet = data_sheet(case)
    layers = sheet.layers[: case.study.layers.index(name) + 1]
    outside, own = sheet.inside_layers.diameter + 2 * sum(each.thickness for each in layers), layers[-1]
    kept = 1.0 if own.cut_back is None else 1 - own.cut_back
    return kept * np.pi * own.thickness * (outside - own.thickness)


def is_cable(case: Case) -> bool:
    """Given by its mass, or as layers with no bore."""
    sheet = data_sheet(case)
    return sheet.core is not None or not np.any(sheet.bore > 0)


def _by_mass(case: Case) -> DataSheet:
    if "pipe.outer_diameter" not in case:
        raise InputError(
            "pipe.mass: needs the outer_diameter of what has that mass. Add it, or for a pipe that its "
            "layers describe, delete mass."
        )
    core = CrossSection(case["pipe.outer_diameter"], case["pipe.mass"])
    if "pipe.corrosion" in case:
        mend = "Lower pipe.mass instead, or describe the wall as a layer."
        case.forbid(case["pipe.corrosion"] > 0, "pipe.corrosion", "corrosion of a pipe given by mass", mend)
    bore = given_or(case, "pipe.inner_diameter", 0.0)
    case.forbid(
        bore >= core.diameter, "pipe.inner_diameter", "a bore as wide as outer_diameter", "Check both."
    )
    contents = given_or(case, "pipe.contents_density", 0.0)
    if "pipe.contents_density" not in case:
        mend = "Give their density, 0 when it is empty."
        case.forbid(bore > 0, "pipe.contents_density", "a bore with no contents given", mend)
    case.forbid(
        (contents > 0) & (bore <= 0),
        "pipe.contents_density",
        "contents with no bore to fill",
        "Give inner_diameter too, or count them in pipe.mass.",
    )
    if case.nominal:
        _warn_of_mass(case, core)
    layers = [_layer(case, name) for name in case.study.layers]
    return DataSheet(np.minimum(bore, core.diameter), contents, core, layers)


def _warn_of_mass(case: Case, core: CrossSection) -> None:
    if np.any(dense := core.mass > STEEL_DENSITY * core.area):
        case.warn(
            f"pipe.mass is {first_where(dense, core.mass):g} kg/m, more than a solid steel bar of that "
            'diameter. A bare number is in kg/m: write the unit, as in "45000 kg/km".'
        )
    if case.study.layers:
        case.warn(
            f"the layers ({', '.join(case.study.layers)}) lie outside pipe.outer_diameter, and add to "
            "pipe.mass. Delete any that the mass already includes."
        )


def _layer(case: Case, name: str) -> Layer:
    path = f"pipe.layers.{name}"
    thickness, density = case[f"{path}.thickness"], case[f"{path}.density"]
    absorption = given_or(case, f"{path}.absorption", None)
    if case.nominal and absorption is not None and np.any(high := absorption > _MOST_USUAL_ABSORPTION):
        case.warn(
            f"{path}.absorption adds {first_where(high, absorption):.0%} to the layer's mass, far more "
            'than concrete absorbs. A bare number is a share: for a percentage write "3 %".'
        )
    if f"{path}.cutback" not in case:
        return Layer(name, thickness, density, absorption)
    cutback, joint = case[f"{path}.cutback"], case["pipe.joint_length"]
    case.forbid(
        2 * cutback >= joint,
        f"{path}.cutback",
        "cutbacks that take the whole of pipe.joint_length",
        'There is one at each end. A bare number is in metres: for less write "350 mm".',
    )
    infill = given_or(case, f"{path}.infill_density", None)
    return Layer(name, thickness, density, absorption, cutback_share(cutback, joint), infill)
