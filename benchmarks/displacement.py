"""Storms a second on one core, against SciPy's solve_ivp; and a rare pf and its design from a cold start."""

import tempfile
import time
from pathlib import Path

import numpy as np

from bedfast.models.displacement.storms import respond
from benchmarks._command import cold
from tests.independent.displacement import by_solve_ivp
from tests.models.displacement.storms import STORM, flow_of, on_sand, pipe_of

STORMS = 2048
STUDY = """
pipe.inner_diameter = 0.55
pipe.contents_density = 100
pipe.layers = [
  { name = "steel", thickness = "20 mm", density = 7850 },
  { name = "concrete", thickness = "70 mm", density = 3040 },
]
site.depth = 54
waves.significant_height = { return_values = { 1 = 5.2, 10 = 6.4, 100 = 7.8 }, uncertainty = false }
waves.peak_period.return_values = { 1 = 10.1, 10 = 11.7, 100 = 12.9 }
waves.spreading = 4
current.speed.return_values = { 1 = 0.3, 10 = 0.4, 100 = 0.5 }
seabed.friction = { distribution = "lognormal", mean = 0.6, cov = 0.15 }
seabed.unit_weight = "9.5 kN/m^3"
seabed.passive_resistance = "sand"
checks.displacement = { diameters = 10, target = 1e-4 }
"""


def seconds_a_storm(pipe):
    respond(pipe, STORM)
    start = time.process_time()
    respond(pipe, STORM._replace(seed=np.arange(1.0, STORMS + 1)))
    return (time.process_time() - start) / STORMS


def storms():
    pipes = {
        "friction alone": pipe_of(),
        "digging in": on_sand(3053.6),
        "digging in, and light": on_sand(1200.0),
    }
    seconds = {name: seconds_a_storm(pipe) for name, pipe in pipes.items()}
    for name, each in seconds.items():
        print(f"The oil line, {name}: {1 / each:,.0f} three-hour storms a second (target 1,500)")
    spline, duration = flow_of(STORM)
    acceleration, start = spline.derivative(), time.process_time()
    moved = by_solve_ivp(
        lambda at: (float(spline(at)), float(acceleration(at))),
        duration,
        current=0.38,
        diameter=0.55,
        weight=3053.6,
        friction=0.6,
    )
    plain = time.process_time() - start
    print(
        f"solve_ivp: {plain:.1f} s, {plain / seconds['friction alone']:,.0f} times as long (target 1,000), "
        f"for {moved:.3f} m against {float(respond(pipe_of(), STORM).displacement):.3f} m"
    )


def commands():
    design = ("--vary", "pipe.layers.concrete.thickness", "--between", "40mm", "120mm")
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder, "study.toml")
        study.write_text(STUDY, encoding="utf-8")
        for name, arguments, target in (
            ("run, cov 10%", ("run", study, "--cov", 0.1), 10),
            ("design, cov 10%", ("design", study, *design, "--cov", 0.1), 60),
            ("design, cov 5%", ("design", study, *design), 60),
        ):
            cost = cold(*arguments, "--jobs", 2)
            print(
                f"{name}: {cost.seconds:.1f} s (target {target}), {cost.processor_seconds:.1f} s of CPU, "
                f"{cost.megabytes:.0f} MB (target 500)"
            )


if __name__ == "__main__":
    storms()
    commands()
