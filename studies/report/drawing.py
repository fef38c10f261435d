"""The pipe's cross-section, to scale."""

from functools import partial
from itertools import accumulate

from matplotlib.figure import Figure
from matplotlib.patches import Circle

from ..checks.case import Case
from ..checks.shared.data_sheet import data_sheet
from ..display.blocks import Plot, Quantity, ReportSection
from ..display.cells import cell_text
from ..display.units import Units
from ..errors import InputError
from ..study.study import Study

SHADES = ("#4b5563", "#e69f00", "#c3c9d0", "#2a9d78", "#7b5ea7", "#8c6d46")
CONTENTS = "#dcebf5"

# A name, a thickness and a density, which growth that is given by its weight lacks.
Layer = tuple[str, float, float | None]


def cross_section(study: Study) -> ReportSection:
    case = Case(study, study.system, {})
    try:
        sheet = data_sheet(case)
        bore, contents = float(sheet.bore), float(sheet.contents_density)
        layers: list[Layer] = [
            (each.name, float(each.thickness), float(each.density)) for each in sheet.layers
        ]
        if "pipe.growth.thickness" in case:
            weighed = "pipe.growth.weight" in case
            density = None if weighed else float(case["pipe.growth.density"])
            layers.append(("marine growth", float(case["pipe.growth.thickness"]), density))
    except InputError:
        # A study of formulas alone has no pipe to draw.
        return ReportSection("Cross-section", [])
    plot = Plot(
        "The pipe to scale, with every input at its median.", partial(_draw, bore, contents, layers), 2.3
    )
    return ReportSection("Cross-section", [plot])


def _draw(bore: float, contents: float, layers: list[Layer], figure: Figure, units: Units) -> None:
    def length(metres: float) -> str:
        return cell_text(Quantity(1000 * metres, "mm"), units)

    def density(value: float | None) -> str:
        return "given by weight" if value is None else cell_text(Quantity(value, "kg/m^3"), units)

    radii = list(accumulate((thickness for _, thickness, _ in layers), initial=bore / 2))
    labels = [f"bore: {length(bore)}, contents {density(contents)}"]
    labels += [f"{name[:30]}: {length(thickness)}, {density(value)}" for name, thickness, value in layers]
    shades = [CONTENTS, *(SHADES[index % len(SHADES)] for index in range(len(layers)))]
    axes, key = figure.subplots(1, 2, width_ratios=(2, 3))
    rings = [
        Circle((0, 0), radius, facecolor=shade, edgecolor="#1c2530", linewidth=0.4)
        for radius, shade in zip(radii, shades, strict=True)
    ]
    for ring in reversed(rings):
        axes.add_patch(ring)
    outer = radii[-1] or 1.0
    axes.annotate(
        "",
        (-outer, -1.15 * outer),
        (outer, -1.15 * outer),
        arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0},
    )
    axes.text(0, -1.22 * outer, length(2 * radii[-1]), ha="center", va="top")
    axes.set(xlim=(-1.1 * outer, 1.1 * outer), ylim=(-1.4 * outer, 1.05 * outer), aspect="equal")
    key.legend(rings, labels, loc="center left")
    axes.set_axis_off()
    key.set_axis_off()
