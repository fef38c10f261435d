"""A free span that sheds vortices too near its natural frequency."""

from typing import Literal

import numpy as np

from ....models.base import Values
from ....models.conduit import vortex as model
from ...errors import InputError
from ...study.keys import Number, Option
from ..case import Case, first_where
from ..check import Balance, Check
from ..shared.alternatives import one_of
from ..shared.data_sheet import data_sheet
from ..shared.pipe import note_specific_gravity, section, water_density
from ..shared.restraints import leave_out_restraints
from .raised import flow_across, gap, has_waves, raised_wave

# A load at half the natural frequency already bends a span a third more than a steady one.
NEAR_RESONANCE = 2.0

_KEYS = (
    Number("natural_frequency", "Hz", "The span's lowest natural frequency in water"),
    Number("span", "m", "In place of natural_frequency: the length between supports", positive=True),
    Number("stiffness", "N*m^2", "The span's bending stiffness EI"),
    Number(
        "modulus", "Pa", "In place of stiffness: Young's modulus of the innermost layer, which alone bends"
    ),
    Option("ends", Literal[tuple(model.END_CONDITIONS)], "How the span's ends are held", "pinned"),
    Number("added_mass", "", "The added mass coefficient; from the gap if left out"),
    Number(
        "strouhal",
        "",
        "The Strouhal number",
        {"distribution": "uniform", "low": 0.2, "high": 0.45, "source": "USBR (1972), Table 6.1"},
    ),
    Number(
        "frequency_ratio", "", "The least natural frequency over shedding frequency", model.FREQUENCY_RATIO
    ),
    Option("waves", bool, "Add the wave's peak velocity to the current", True),
)


def vortex(case: Case) -> Balance:
    leave_out_restraints(case)
    given = one_of(case, "natural_frequency", "span")
    natural = case[case.own(given)] if given == "natural_frequency" else _natural_frequency(case)
    with_waves = case.option(case.own("waves")) and has_waves(case)
    orbit, across, current = flow_across(case, with_waves=with_waves)
    speed = orbit.peak_speed(across, current) if with_waves else np.abs(current)
    if with_waves and case.nominal:
        _warn_of_resonance(case, natural)
    shedding = model.shedding_frequency(case[case.own("strouhal")], speed, section(case).diameter)
    case.note("peak_speed", speed, "m/s")
    case.note("natural_frequency", natural, "Hz")
    case.note("shedding_frequency", shedding, "Hz")
    return Balance(natural, case[case.own("frequency_ratio")] * shedding)


def _warn_of_resonance(case: Case, natural: Values) -> None:
    period = raised_wave(case).period
    if np.any(near := (natural * period > 1 / NEAR_RESONANCE) & (natural * period < NEAR_RESONANCE)):
        natural, period = first_where(near, natural), first_where(near, period)
        case.warn(
            f"the span's natural period, {1 / natural:.3g} s, is near the wave's, {period:.3g} s. "
            "It may resonate with the waves, which no check covers."
        )


def _natural_frequency(case: Case) -> Values:
    pipe = section(case)
    if one_of(case, "stiffness", "modulus") == "stiffness":
        stiffness = case[case.own("stiffness")]
    else:
        sheet = data_sheet(case)
        if sheet.core is not None:
            raise InputError(
                f"{case.own('modulus')}: a cable, or a pipe given by its mass, has no one wall to bend. "
                "Give the stiffness from its data sheet instead."
            )
        stiffness = model.tube_stiffness(case[case.own("modulus")], sheet.bore, sheet.layers[0].thickness)
        case.note("stiffness", stiffness, "N*m^2")
    if case.own("added_mass") in case:
        added = case[case.own("added_mass")]
    else:
        added = model.added_mass_coefficient(gap(case) / pipe.diameter)
        case.note("added_mass_coefficient", added)
    mass = pipe.mass + added * water_density(case) * pipe.area
    note_specific_gravity(case)
    case.note("vibrating_mass", mass, "kg/m")
    return model.natural_frequency(case[case.own("span")], stiffness, mass, case.option(case.own("ends")))


CHECKS = {
    "vortex": Check(
        vortex, "Hz", "A span's natural frequency is too near that of vortex shedding", _KEYS, exposed=True
    )
}
