"""The tethers of a buoyant conduit: overloaded, or slack."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ....models.base import Values
from ....models.conduit.tether import SLENDER, TetheredConduit, bed_pull_coefficient, force_constants
from ...display.blocks import Block, Plot
from ...display.units import Units
from ...study.keys import Number
from ..case import Case, shared
from ..check import Balance, Check
from ..presets.ranges import check_presets
from ..shared.pipe import section, submerged_weight, water_density
from ..shared.restraints import leave_out_restraints
from .raised import flow_across, has_waves, raised_wave

if TYPE_CHECKING:
    from matplotlib.figure import Figure

KEYS = (
    Number(
        "pipe.tether_inclination",
        "degree",
        "The angle from vertical of each leg of a pair of tethers; one tether if left out",
        high=89,
        positive=True,
    ),
)
_TETHER_KEYS = (
    Number("capacity", "N", "The tension that one tether, or one leg of a pair, can carry"),
    Number("spacing", "m", "The length of conduit between tethers", positive=True),
)


@shared
def _conduit(case: Case) -> TetheredConduit:
    leave_out_restraints(case)
    diameter, gap = section(case).diameter, case["pipe.gap"]
    buoyancy, waves = -submerged_weight(case), has_waves(case)
    pull = case["coefficients.lift"] if "coefficients.lift" in case else bed_pull_coefficient(gap / diameter)
    inertia = case["coefficients.inertia"] if waves else 0.0
    constants = force_constants(diameter, water_density(case), case["coefficients.drag"], inertia, pull)
    case.note("pull_coefficient", pull)
    case.flag("a conduit too heavy to float", buoyancy < 0)
    if waves and case.explaining:
        case.check_range(SLENDER, diameter * raised_wave(case).wave_number / (2 * np.pi))
    conduit = TetheredConduit(*flow_across(case, with_waves=waves), *constants, buoyancy)
    check_presets(case, raised_wave(case) if waves else None, on_bed=False)
    return conduit


def _inclination(case: Case) -> Values | None:
    return case.radians("pipe.tether_inclination") if "pipe.tether_inclination" in case else None


def tether(case: Case) -> Balance:
    conduit, inclination = _conduit(case), _inclination(case)
    load = conduit.largest_tension(inclination)
    if case.nominal and np.any(conduit.least_tension(inclination) < 0):
        case.warn(
            "the tether goes slack at the median inputs, and its snap as it comes taut is left out. "
            "The check slack gives the chance of that."
        )
    tension = load * case[case.own("spacing")]
    case.note("largest_load", load, "N/m")
    case.note("largest_tension", tension, "N")
    return Balance(case[case.own("capacity")], tension)


def slack(case: Case) -> Balance:
    conduit, inclination = _conduit(case), _inclination(case)
    at_rest = conduit.net_buoyancy / (1.0 if inclination is None else 2 * np.cos(inclination))
    least = conduit.least_tension(inclination)
    case.note("load_at_rest", at_rest, "N/m")
    case.note("least_load", least, "N/m")
    return Balance(at_rest, at_rest - least)


def _force_diagram(case: Case) -> Iterator[Block]:
    specs = case.study.checks.values()
    # The diagram is the same for every one of the study's tether checks.
    if not has_waves(case) or case.spec is not next(r for r in specs if r.mode in CHECKS):
        return
    conduit, period = _conduit(case), float(raised_wave(case).period)
    time = np.linspace(0, period, 241)
    phase = -2 * np.pi * time / period
    forces = np.array(np.broadcast_arrays(*conduit.force(np.cos(phase), np.sin(phase))))

    def draw(figure: "Figure", units: Units) -> None:
        across, up = units.scale(forces, "N/m")
        diagram, history = figure.subplots(1, 2)
        for index in range(0, 240, 20):
            diagram.plot([0, across[index]], [0, up[index]], color="0.8", linewidth=0.7)
        diagram.plot(across, up, color="C0", marker="o", markersize=3, markevery=20)
        diagram.plot(0, units.scale(float(conduit.net_buoyancy), "N/m"), "+", color="C1", label="still water")
        diagram.plot(across[0], up[0], "s", color="C2", label="under the crest")
        diagram.set(xlabel=units.axis("Force across", "N/m"), ylabel=units.axis("Force upward", "N/m"))
        diagram.set_aspect("equal", adjustable="datalim")
        for values, label in ((np.hypot(across, up), "resultant"), (up, "upward"), (across, "across")):
            history.plot(time, values, label=label)
        history.set(xlabel="Time after the crest (s)", ylabel=units.axis("Force", "N/m"), xlim=(0, period))
        for axes in (diagram, history):
            axes.axhline(0, color="C3", linewidth=0.8)
            axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)

    yield Plot(
        "The force on the fixed conduit over one wave, net buoyancy included, at the median inputs. "
        "Dots are a twelfth of a period apart. Below the red line nothing holds the conduit up.",
        draw,
        height=3.4,
    )


CHECKS = {
    "tether": Check(
        tether,
        "N",
        "The largest tension over the wave cycle exceeds the tether's capacity",
        _TETHER_KEYS,
        illustrate=_force_diagram,
        exposed=True,
    ),
    "slack": Check(
        slack,
        "N/m",
        "A tether loses its tension during the wave cycle",
        illustrate=_force_diagram,
        exposed=True,
    ),
}
