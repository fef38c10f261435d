"""The cross-section of the pipe or cable, and of any restraint, to scale."""

from collections.abc import Iterator
from functools import partial
from itertools import cycle
from typing import NamedTuple

from matplotlib.figure import Figure
from matplotlib.patches import Circle, Patch, Rectangle

from ..checks.case import Case
from ..checks.shared.data_sheet import data_sheet
from ..checks.shared.restraints import has_restraints
from ..display.blocks import Plot, Quantity, ReportSection
from ..display.cells import cell_text
from ..display.units import Units
from ..errors import InputError
from ..study.study import Study

SHADES = ("#4b5563", "#e69f00", "#c3c9d0", "#2a9d78", "#7b5ea7", "#8c6d46")
CONTENTS, RESTRAINT, OUTLINE = "#dcebf5", "#e8dfcf", "#1c2530"

# Words and quantities, which are joined once the reader's units are known.
Label = tuple[str | Quantity, ...]


class Ring(NamedTuple):
    diameter: float
    shade: str
    label: Label


class Box(NamedTuple):
    width: float
    height: float
    label: Label


def cross_section(study: Study) -> ReportSection:
    case = Case(study, study.system, {})
    try:
        rings = list(_rings(case))
    except InputError:
        # A study of formulas alone has no pipe to draw.
        return ReportSection("Cross-section", [])
    box = _restraint(case)
    subject = "pipe" if data_sheet(case).bore > 0 else "cable"
    outline = " and a restraint's outline" if box else ""
    caption = f"The {subject}{outline} to scale, with every input at its median."
    return ReportSection("Cross-section", [Plot(caption, partial(_draw, rings, box), 2.3)])


def _rings(case: Case) -> Iterator[Ring]:
    sheet, shades = data_sheet(case), cycle(SHADES)
    diameter = float(sheet.inside_layers.diameter)
    if (bore := float(sheet.bore)) > 0:
        contents = Quantity(float(sheet.contents_density), "kg/m^3")
        yield Ring(bore, CONTENTS, ("bore: ", _millimetres(bore), ", contents ", contents))
    if sheet.core is not None:
        name, mass = "pipe: " if bore else "cable: ", Quantity(float(sheet.core.mass), "kg/m")
        yield Ring(diameter, next(shades), (name, _millimetres(diameter), ", ", mass))
    layers: list[tuple[str, float, Quantity | str]] = [
        (layer.name, float(layer.thickness), Quantity(float(layer.density), "kg/m^3"))
        for layer in sheet.layers
    ]
    if "pipe.growth.thickness" in case:
        weighed = "pipe.growth.weight" in case
        growth = "given by weight" if weighed else Quantity(float(case["pipe.growth.density"]), "kg/m^3")
        layers.append(("marine growth", float(case["pipe.growth.thickness"]), growth))
    for name, thickness, density in layers:
        size = _millimetres(thickness if diameter else 2 * thickness)
        diameter += 2 * thickness
        yield Ring(diameter, next(shades), (f"{name[:30]}: ", size, ", ", density))


def _restraint(case: Case) -> Box | None:
    paths = [f"restraints.{name}" for name in ("width", "height", "mass", "spacing")]
    if not (has_restraints(case) and all(path in case for path in paths)):
        return None
    width, height, mass, spacing = (float(case[path]) for path in paths)
    size = (Quantity(width, "m"), " wide, ", Quantity(height, "m"), " high,\n")
    return Box(width, height, ("restraint: ", *size, Quantity(mass, "kg"), " every ", Quantity(spacing, "m")))


def _millimetres(metres: float) -> Quantity:
    return Quantity(1000 * metres, "mm")


def _draw(rings: list[Ring], box: Box | None, figure: Figure, units: Units) -> None:
    def text(label: Label) -> str:
        return "".join(cell_text(part, units) for part in label)

    axes, key = figure.subplots(1, 2, width_ratios=(2, 3))
    diameter = rings[-1].diameter if rings else 0.0
    radius = diameter / 2 or 1.0
    patches: list[Patch] = [
        Circle((0, 0), ring.diameter / 2, facecolor=ring.shade, edgecolor=OUTLINE, linewidth=0.4)
        for ring in rings
    ]
    labels, reach, top = [ring.label for ring in rings], radius, radius
    if box:
        corner = (-box.width / 2, -radius)
        patches.append(
            Rectangle(corner, box.width, box.height, facecolor=RESTRAINT, edgecolor=OUTLINE, linewidth=0.4)
        )
        labels.append(box.label)
        reach, top = max(radius, box.width / 2), max(radius, box.height - radius)
    for patch in reversed(patches):
        axes.add_patch(patch)
    gap = 0.075 * max(top + radius, reach)
    arrow = {"arrowstyle": "|-|,widthA=0.2,widthB=0.2" if box else "<->", "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (-radius, -radius - gap), (radius, -radius - gap), arrowprops=arrow)
    axes.text(0, -radius - 1.5 * gap, text((_millimetres(diameter),)), ha="center", va="top")
    axes.set(xlim=(-1.1 * reach, 1.1 * reach), ylim=(-radius - 2.7 * gap, top + gap / 3), aspect="equal")
    key.legend(patches, [text(label) for label in labels], loc="center left")
    axes.set_axis_off()
    key.set_axis_off()
