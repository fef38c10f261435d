"""The design charts for steep waves, with the study's own place on them."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ....models.base import GRAVITY
from ....models.stability import design_numbers
from ....models.stability.steep import SteepFlow
from ....models.waves import airy, dispersion
from ....models.waves.stream_table import Lookup
from ...analysis.findings import Findings
from ...checks.case import Case
from ...checks.shared.approach import shoals
from ...checks.shared.flow import bed_wave
from ...checks.shared.pipe import section
from ...display.blocks import Plot, ReportSection
from ...display.units import Units

# Those of the thesis's Figures 4.3.1 to 4.3.6.
FORCE_RATIOS = (0.0, 0.5, 1.0, 2.0, 5.0, 10.0)
FORCE_LEVELS = (0.1, 1, 3, 10, 30, 100, 300, 1000, 3000, 10_000)
# With this period the deep-water wavelength is 1.
PERIOD = float(np.sqrt(2 * np.pi / GRAVITY))


def sections(findings: Findings) -> Iterator[ReportSection]:
    sheets = findings.sheet.checks.values() if findings.sheet else ()
    sliding = next((sheet.bound for sheet in sheets if sheet.bound.spec.mode == "sliding"), None)
    if sliding is None:
        return
    case = sliding.at_medians.case
    details = {key: value for key, (value, _) in case.explanation.details.items()}
    if "force_ratio" not in details or not (case.option("waves.theory") != "airy" or shoals(case)):
        return
    regions = (
        "Where drag dominates (A), where inertia does (C), and where both count (B), for the study's "
        f"coefficients. The dot is the median wave{findings.section.where}."
    )
    forces = (
        "The dimensionless force P′_B of stream function waves, up to the breaking limit, for six force "
        "ratios W′. The dot is the same wave, on the chart nearest its W′ of "
        f"{float(details['force_ratio']):.3g}; its own P′_B, by the study's theory, "
        f"is {float(details['bed_force']):.3g}."
    )
    yield ReportSection(
        "Design charts for shoaling waves",
        [
            Plot(regions, partial(_regions, case), height=2.6),
            Plot(forces, partial(_forces, case, details), height=4.6),
        ],
    )


def _place(case: Case) -> tuple[float, float]:
    """d/L₀ and H/L₀."""
    wave = bed_wave(case)
    length = GRAVITY * wave.period**2 / (2 * np.pi)
    return float(case["site.depth"] / length), float(wave.height / length)


def _regions(case: Case, figure: Figure, _: Units) -> None:
    axes, depth = figure.subplots(), np.geomspace(0.002, 2, 120)
    drag, inertia = case["coefficients.drag"], case["coefficients.inertia"]
    per_height = design_numbers.drag_over_inertia(
        drag, inertia, 1.0, 1.0, dispersion.relative_depth(PERIOD, depth)
    )
    with np.errstate(all="ignore"):
        for ratio in (design_numbers.DRAG_DOMINATES, design_numbers.INERTIA_DOMINATES):
            axes.plot(depth, ratio / per_height, color="C0")
    for text, x, y in (("A: α > 20", 0.03, 0.9), ("B", 0.3, 0.5), ("C: α < 0.05", 0.82, 0.08)):
        axes.text(x, y, text, transform=axes.transAxes)
    axes.plot(_place(case)[0], bed_wave(case).height / section(case).diameter, "o", color="C3")
    axes.set(xscale="log", yscale="log", xlabel="d / L₀", ylabel="H / D", ylim=(0.01, 1000))


def _forces(case: Case, details: Mapping[str, Any], figure: Figure, _: Units) -> None:
    depth = np.geomspace(0.002, 1, 70)
    k = dispersion.wave_number(PERIOD, depth)
    limit = dispersion.breaking_height(k, depth)
    height = np.geomspace(1e-4, limit, 50)
    cycle = Lookup(height, k, depth).bed_cycle(airy.velocity_amplitude(height, PERIOD, k, depth, 0.0), PERIOD)
    flow = SteepFlow(np.pi / 2, 0.0, 0.0, cycle)
    nearest = min(FORCE_RATIOS, key=lambda ratio: abs(ratio - float(details["force_ratio"])))
    grid = figure.subplots(2, 3, sharex=True, sharey=True)
    for axes, ratio in zip(grid.flat, FORCE_RATIOS, strict=True):
        axes.set(xscale="log", yscale="log", title=f"W′ = {ratio:g}", xlim=(0.002, 1), ylim=(1e-4, 0.2))
        force = flow.worst_load(*design_numbers.bed_force_factors(ratio, height, PERIOD))
        lines = axes.contour(
            np.broadcast_to(depth, height.shape), height, force, FORCE_LEVELS, colors="C0", linewidths=0.8
        )
        axes.clabel(lines, fmt="%g", fontsize=6)
        axes.plot(depth, limit, color="black", linewidth=0.8)
        if ratio == nearest:
            axes.plot(*_place(case), "o", color="C3")
    for axes in grid[-1]:
        axes.set_xlabel("d / L₀")
    for axes in grid[:, 0]:
        axes.set_ylabel("H / L₀")
