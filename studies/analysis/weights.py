"""The weight build-up of a metre of pipe, from its contents to its submerged weight."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ...models.base import GRAVITY
from ..checks.case import Case
from ..checks.shared.data_sheet import data_sheet
from ..checks.shared.pipe import layer_densities, section, submerged_weight, water_density
from ..checks.shared.restraints import RESTRAINED_MODES, has_restraints, restrained_buoyancy, restraints
from ..display.blocks import Cell, Quantity, Table


class Part(NamedTuple):
    """`mass` is in kg/m, and negative for displaced water. `diameter` is the part's outside one."""

    name: str
    mass: float
    diameter: float | None = None


def weight_table(case: Case, where: str = "") -> Table:
    """At one set of values, such as a check's `at_medians.case`. `where` ends the caption."""
    parts, totals = _build_up(case)
    rows: list[tuple[Cell, ...]] = [
        (
            part.name,
            None if part.diameter is None else Quantity(1000 * part.diameter, "mm"),
            Quantity(part.mass, "kg/m"),
            Quantity(GRAVITY * part.mass, "N/m"),
        )
        for part in parts
    ]
    for name, (value, unit) in totals.items():
        rows.append((name.replace("_", " "), None, None, Quantity(value, unit)))
    return Table("weights", f"The weight of a metre{where}.", ("part", "diameter", "mass", "weight"), rows)


def weight_fields(case: Case) -> dict[str, Any]:
    parts, totals = _build_up(case)
    listed = [{**part._asdict(), "weight": GRAVITY * part.mass} for part in parts]
    return {"parts": listed, **{name: value for name, (value, _) in totals.items()}}


def _build_up(case: Case) -> tuple[list[Part], dict[str, tuple[float, str]]]:
    case = case.apart()
    pipe, water, weight = section(case), water_density(case), float(submerged_weight(case))
    parts = [*_parts(case), Part("buoyancy", -float(water * pipe.area))]
    totals = {
        "submerged_weight": (weight, "N/m"),
        "specific_gravity": (float(pipe.specific_gravity(water)), ""),
    }
    if _restrained(case) and (units := restraints(case)):
        weight += float(units.weight)
        totals |= {
            "restraints_in_water": (float(units.weight), "N/m"),
            "submerged_weight_with_restraints": (weight, "N/m"),
            "specific_gravity_with_restraints": (1 + weight / float(restrained_buoyancy(case)), ""),
        }
    return parts, totals


def _restrained(case: Case) -> bool:
    """Restraints that no check takes may be incomplete."""
    return has_restraints(case) and any(spec.mode in RESTRAINED_MODES for spec in case.study.checks.values())


def _parts(case: Case) -> Iterator[Part]:
    sheet = data_sheet(case)
    if sheet.bore > 0:
        yield Part("contents", float(sheet.contents.mass), float(sheet.bore))
    if sheet.core is not None:
        yield Part("pipe" if sheet.bore > 0 else "cable", float(sheet.core.mass), float(sheet.core.diameter))
    built = sheet.inside_layers
    for layer in sheet.layers:
        own, absorbed, infill = layer_densities(case, layer)
        inside, built = built, built.coated(layer.thickness, own + absorbed + infill)
        area = built.area - inside.area
        corroded = layer is sheet.layers[0] and "pipe.corrosion" in case and case["pipe.corrosion"] > 0
        yield Part(
            f"{layer.name}, corroded" if corroded else layer.name, float(own * area), float(built.diameter)
        )
        if layer.cut_back is not None:
            yield Part(f"infill in {layer.name}", float(infill * area))
        if layer.absorption is not None:
            yield Part(f"water absorbed by {layer.name}", float(absorbed * area))
    if "pipe.growth.thickness" in case or "pipe.growth.weight" in case:
        fouled = section(case)
        yield Part("marine growth", float(fouled.mass - built.mass), float(fouled.diameter))
