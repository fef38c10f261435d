"""The pipe's section with its marine growth, and the water round it."""

import numpy as np

from ....models import water
from ....models.base import GRAVITY, Values
from ....models.conduit.buoyancy import fouling_weight
from ....models.section import CrossSection
from ...study.document import written_at
from ...study.keys import Document, Number
from ..case import Case, first_where, shared
from .data_sheet import Layer, data_sheet


def _usual_density(document: Document) -> float | None:
    described = any(written_at(document, f"site.{key}") is not None for key in ("temperature", "salinity"))
    return None if described else 1025


KEYS = (
    Number(
        "site.water_density",
        "kg/m^3",
        "The sea water's density; 1025, or from its temperature and salinity where either is given",
        _usual_density,
        positive=True,
    ),
    Number("site.temperature", "degC", "The sea water's temperature", 10, low=-3, high=100),
    Number("site.salinity", "g/kg", "The sea water's salinity, on the practical scale", 35, high=300),
    Number("site.suspended_sediment", "kg/m^3", "The mass of sediment in each volume of turbid water"),
    Number(
        "seabed.grain_density", "kg/m^3", "The density of the grains", water.QUARTZ_DENSITY, positive=True
    ),
    Number("pipe.growth.thickness", "m", "The thickness of marine growth"),
    Number("pipe.growth.density", "kg/m^3", "The growth's density, where its weight is not given", 1300),
    Number("pipe.growth.weight", "Pa", "The growth's weight in water, on each area of the pipe's surface"),
)


@shared
def clear_water_density(case: Case) -> Values:
    if "site.water_density" in case:
        return case["site.water_density"]
    temperature, salinity = case["site.temperature"], case["site.salinity"]
    case.check_range(water.DENSITY_TEMPERATURE, temperature)
    case.check_range(water.DENSITY_SALINITY, salinity)
    if case.nominal and np.any(mistaken := (salinity > 0.02) & (salinity < 0.05)):
        case.warn(
            f"site.salinity is {first_where(mistaken, salinity):g}, which is fresh water. "
            "Write 35 for the open sea."
        )
    density = water.density(temperature, salinity)
    case.note("water_density", density, "kg/m^3")
    return density


@shared
def water_density(case: Case) -> Values:
    """The density at the pipe, with any sediment that the water carries."""
    density = clear_water_density(case)
    if "site.suspended_sediment" in case:
        sediment, grains = case["site.suspended_sediment"], case["seabed.grain_density"]
        case.forbid(
            sediment >= grains,
            "site.suspended_sediment",
            "more sediment than solid rock holds",
            'A bare number is in kg/m^3, which is g/l: for less write "500 mg/l".',
        )
        density = water.turbid_density(density, sediment, grains)
        case.note("turbid_density", density, "kg/m^3")
    return density


@shared
def water_viscosity(case: Case) -> Values:
    """The kinematic viscosity in m²/s."""
    viscosity = water.dynamic_viscosity(case["site.temperature"], case["site.salinity"]) / water_density(case)
    case.note("viscosity", viscosity, "m^2/s")
    return viscosity


@shared
def section(case: Case) -> CrossSection:
    sheet = data_sheet(case)
    built = sheet.inside_layers
    for layer in sheet.layers:
        own, absorbed, infill = layer_densities(case, layer)
        plain = layer.absorption is None and layer.cut_back is None
        built = built.coated(layer.thickness, own if plain else own + absorbed + infill)
    case.forbid(
        built.diameter <= 0, "pipe.inner_diameter", "a pipe with no diameter", "Check it and the layers."
    )
    built = _fouled(case, built)
    case.note("outer_diameter", built.diameter, "m")
    return built


def layer_densities(case: Case, layer: Layer) -> tuple[Values, Values, Values]:
    """What the layer itself, the water that it absorbs and its infill add to its mean density on a joint."""
    own = layer.density
    infill: Values = 0.0
    if layer.cut_back is not None:
        own = (1 - layer.cut_back) * own
        infill = layer.cut_back * (clear_water_density(case) if layer.infill is None else layer.infill)
    return own, 0.0 if layer.absorption is None else layer.absorption * own, infill


def _fouled(case: Case, clean: CrossSection) -> CrossSection:
    if "pipe.growth.weight" in case:
        weight = fouling_weight(clean.diameter, case["pipe.growth.weight"])
        case.note("growth_weight", weight, "N/m")
        weighted = CrossSection(clean.diameter, clean.mass + weight / GRAVITY)
        if "pipe.growth.thickness" not in case:
            return weighted
        # The weight is net of buoyancy, so the thickness adds only size.
        return weighted.coated(case["pipe.growth.thickness"], clear_water_density(case))
    if "pipe.growth.thickness" in case:
        return clean.coated(case["pipe.growth.thickness"], case["pipe.growth.density"])
    return clean


@shared
def submerged_weight(case: Case) -> Values:
    weight = section(case).submerged_weight(water_density(case))
    case.note("submerged_weight", weight, "N/m")
    note_specific_gravity(case)
    return weight


def note_specific_gravity(case: Case) -> None:
    if case.explaining:
        case.note("specific_gravity", section(case).specific_gravity(water_density(case)))
