"""Draws the trends of McDougal et al. from the wave tank, and prints the tables of docs/rubble.md.

Run it as `python -m scripts.rubble_trends`. It takes about a minute on two cores.
"""

import io
from pathlib import Path

import numpy as np
from PIL import Image

from bedfast.models.base import GRAVITY
from bedfast.models.rubble.loads import simulate
from bedfast.models.rubble.section import Mound, Rock
from bedfast.models.waves.dispersion import wave_number
from bedfast.reliability.running import Runner
from bedfast.studies.display.blocks import Plot
from bedfast.studies.display.units import Units
from bedfast.studies.report.plots import figure
from tests.models.rubble import experiments

IMAGES = Path(__file__).parents[1] / "docs" / "images"
# Table 2 of the paper. `burial` is its s, the depth of the pipe's centre below the crest.
BASE = {"height": 1, "period": 9, "depth": 8, "burial": 1, "diameter": 1, "porosity": 0.4, "stone": 0.25}
TRENDS = {
    "height": ("Wave height (m)", (0.25, 1, 2, 3, 4)),
    "period": ("Period, as h/L", (4, 5, 5.5, 6, 6.5, 7.5, 9, 12)),
    "depth": ("Depth (m)", (5, 6.5, 8, 12, 16)),
    "burial": ("Burial, s/D", (0, 0.25, 0.5, 0.75, 1, 1.5)),
    "diameter": ("Pipe diameter (m)", (0.5, 0.75, 1, 1.5)),
    "porosity": ("Porosity", (0.24, 0.32, 0.4)),
    "stone": ("Stone size (m)", (0.1, 0.25, 0.5)),
}
FORCES = ("with the wave", "against the wave", "upward", "downward")


def solve(changes):
    """The four peak forces over ρgHD, and the phase difference in degrees."""
    case = {**BASE, "bedding": 0.25, "refinement": 1, **changes}
    diameter = case["diameter"]
    mound = Mound(
        diameter, case["burial"] - diameter / 2, crest_width=3.0, bedding=case["bedding"], side_slope=2.0
    )
    wave, rock = (case["height"], case["period"], case["depth"]), Rock(case["porosity"], case["stone"])
    loads = simulate(*wave, mound, rock, refinement=case["refinement"])
    scale = 1025 * GRAVITY * case["height"] * diameter
    return np.append(experiments.peaks(loads) / scale, np.degrees(loads.phase_difference))


def draw(results, page, units):
    panels = page.subplots(2, 4).ravel()
    for axes, (name, (label, values)) in zip(panels, TRENDS.items(), strict=False):
        x = 8 * wave_number(np.array(values, float), 8.0) / (2 * np.pi) if name == "period" else values
        for column, style in enumerate(("C0o-", "C0o--", "C1s-", "C1s--")):
            axes.plot(x, results[name][:, column], style, markersize=2.5, linewidth=1, label=FORCES[column])
        axes.set(xlabel=label, ylim=(0, 0.16))
    panels[1].axvline(1 / 6, color="0.7", linewidth=0.8)
    for axes in panels[::4]:
        axes.set_ylabel("Peak force over ρgHD")
    panels[-1].plot(TRENDS["burial"][1], results["burial"][:, 4], "C2o-", markersize=2.5, linewidth=1)
    panels[-1].set(xlabel=TRENDS["burial"][0], ylabel="Phase difference (°)", ylim=(0, 120))
    page.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)


def save(plot, name):
    drawn = io.BytesIO()
    figure(plot, Units()).savefig(drawn, format="png", dpi=125)
    IMAGES.mkdir(exist_ok=True)
    Image.open(drawn).convert("RGB").quantize(32).save(IMAGES / name, optimize=True)


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|")


def main():
    runner = Runner()
    cases = [{name: value} for name, (_, values) in TRENDS.items() for value in values if value != BASE[name]]
    cases += [{}, {"refinement": 2}, {"burial": 0, "refinement": 2}, {"burial": 0, "bedding": 1.25}]
    cases.append({"burial": 0, "height": 2.5})
    solved = runner.map(solve, cases, stage="trends", processes=True)

    def at(**changes):
        return solved[
            cases.index({name: value for name, value in changes.items() if value != BASE.get(name)})
        ]

    results = {
        name: np.array([at(**{name: value}) for value in values]) for name, (_, values) in TRENDS.items()
    }
    save(Plot("", lambda page, units: draw(results, page, units), height=4.4), "rubble-trends.png")

    row("Change from the base case", *FORCES, "phase difference")
    row(*["---"] * 6)
    for case, found in zip(cases, solved, strict=True):
        row(case or "none", *(f"{force:.5f}" for force in found[:4]), f"{found[4]:.0f}°")
    print()
    row("Run", "Velocity, cm/s", "Measured", "The paper", "Gauges at mid-depth", "Gauges at 0.3 m")
    row(*["---"] * 6)
    for name, run in experiments.FLUME_RUNS.items():
        ours = experiments.flume_velocities(run["wave"])
        columns = zip(experiments.FLUME_READINGS, run["measured"], run["paper"], *ours, strict=True)
        for reading, measured, *computed in columns:
            row(name, reading, measured, *(f"{each:.1f} ({each / measured - 1:+.0%})" for each in computed))


if __name__ == "__main__":
    main()
