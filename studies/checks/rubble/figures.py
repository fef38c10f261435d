"""The wave tank's run at the medians: the force histories, the pore pressure and the seepage."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ....models.base import Array
from ....models.rubble.loads import PHASES, Loads
from ...display.blocks import Block, Cell, Plot, Quantity, Table
from ...display.units import Units
from ..case import Case
from ..shared.pipe import water_density
from .setting import setting, solved

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

TABLE_ROWS = 12
FORCES = ("horizontal", "upward", "lift on the cover")
ARROWS_ACROSS = 44


def figures(case: Case) -> Iterator[Block]:
    (one,) = setting(case).each()
    loads, density = solved(one, case.option("rubble.refinement")), float(water_density(case))
    times = one.period * np.arange(TABLE_ROWS) / TABLE_ROWS
    rows = [
        (Quantity(float(time), "s"), *(Quantity(float(force), "N/m") for force in forces))
        for time, forces in zip(times, density * loads.cycle.T[:: PHASES // TABLE_ROWS], strict=True)
    ]
    yield Table(
        f"forces-{case.spec.name}",
        "The wave's force on the covered pipe, over one period",
        ("after the crest", *FORCES),
        rows,
    )
    yield Table(
        f"pore-flow-{case.spec.name}",
        "The pore pressure, less the hydrostatic, and the seepage, when the horizontal force is largest",
        ("place", "from the centre", "above the bed", "pressure", "seepage across", "seepage up"),
        list(_field_rows(loads, density)),
    )
    yield Plot(
        "The wave's force on the covered pipe at the median inputs, without buoyancy. Crests pass at the "
        f"grey lines. The peak upward force is {np.degrees(loads.phase_difference):.0f}° from the nearer "
        "peak of horizontal force.",
        partial(_histories, loads, float(one.period), density),
        height=2.7,
    )
    yield Plot(
        "The pore pressure, less the hydrostatic, and the seepage in the mound at the moment of the largest "
        "horizontal force. The wave travels to the right.",
        partial(_fields, loads, density),
        height=float(np.clip(0.9 + 12 * loads.mesh.nodes.imag.max() / np.ptp(loads.mesh.nodes.real), 3, 6)),
    )


def _peak_frame(loads: Loads) -> int:
    frames = len(loads.pressure)
    return round(int(np.abs(loads.cycle[0]).argmax()) * frames / PHASES) % frames


def _field_rows(loads: Loads, density: float) -> Iterator[tuple[Cell, ...]]:
    """At the nodes nearest to the pipe's quarters, and at the mound's toes."""
    mesh, frame = loads.mesh, _peak_frame(loads)
    ring, outline = mesh.nodes[mesh.pipe], mesh.outline
    places = {
        "toe, wave side": outline[0],
        "pipe, wave side": mesh.pipe[ring.real.argmin()],
        "pipe, crown": mesh.pipe[ring.imag.argmax()],
        "pipe, invert": mesh.pipe[0],
        "pipe, lee side": mesh.pipe[ring.real.argmax()],
        "toe, lee side": outline[-1],
    }
    for name, node in places.items():
        point, flow = np.round(mesh.nodes[node], 3) + 0, np.round(loads.seepage[frame, node], 4) + 0
        pressure = Quantity(float(density * loads.pressure[frame, node]), "Pa")
        seepage = [
            Quantity(float(part), "m/s") if node < mesh.inside else None for part in (flow.real, flow.imag)
        ]
        yield name, Quantity(float(point.real), "m"), Quantity(float(point.imag), "m"), pressure, *seepage


def _histories(loads: Loads, period: float, density: float, figure: "Figure", units: Units) -> None:
    axes = figure.subplots()
    for crest in period * np.arange(1, round(loads.time[-1] / period)):
        axes.axvline(crest, color="0.85", linewidth=0.8)
    axes.axhline(0, color="0.6", linewidth=0.6)
    for force, label in zip(units.scale(density * loads.forces, "N/m"), FORCES, strict=True):
        axes.plot(loads.time, force, label=label)
    axes.set(xlabel="Time (s)", ylabel=units.axis("Force", "N/m"), xlim=(0, loads.time[-1]))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)


def _fields(loads: Loads, density: float, figure: "Figure", units: Units) -> None:
    from matplotlib.tri import Triangulation
    from scipy.interpolate import griddata

    mesh, frame = loads.mesh, _peak_frame(loads)
    x, y = units.scale(mesh.nodes.real, "m"), units.scale(mesh.nodes.imag, "m")
    triangles = Triangulation(x, y, mesh.triangles)
    seepage = loads.seepage[frame]
    upper, lower = figure.subplots(2, sharex=True)

    def shade(axes: "Axes", values: Array, name: str, unit: str, colours: str) -> None:
        shaded = axes.tricontourf(triangles, units.scale(values, unit), levels=12, cmap=colours)
        figure.colorbar(shaded, cax=axes.inset_axes((1.02, 0, 0.015, 1)), format="%.4g").ax.locator_params(
            nbins=4
        )
        axes.plot(x[mesh.outline], y[mesh.outline], color="0.2", linewidth=0.7)
        axes.fill(x[mesh.pipe], y[mesh.pipe], facecolor="0.85", edgecolor="0.2", linewidth=0.7, zorder=3)
        axes.set(aspect="equal", ylabel=units.axis("Height", "m"), ylim=(0, 1.03 * y.max()))
        axes.set_title(units.axis(name, unit), loc="left")

    shade(upper, density * loads.pressure[frame], "Pore pressure", "Pa", "cividis")
    shade(lower, np.abs(seepage), "Seepage, as discharge velocity", "m/s", "Blues")
    lower.set_xlabel(units.axis("From the pipe's centre", "m"))
    if fastest := np.quantile(np.abs(seepage), 0.9):
        step = np.ptp(x) / ARROWS_ACROSS
        grid = np.meshgrid(np.arange(x.min() + step / 2, x.max(), step), np.arange(step / 2, y.max(), step))
        # The mound is convex, so this leaves out the water. The pipe is drawn over the arrows within it.
        flow = griddata((x[: mesh.inside], y[: mesh.inside]), seepage[: mesh.inside], tuple(grid))
        lower.quiver(
            *grid, flow.real, flow.imag, pivot="mid", scale=fastest / step, scale_units="xy", width=0.002
        )
