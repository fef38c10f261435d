"""The thesis Stability of Pipelines under Shoaling Finite Amplitude Waves."""

import csv
from pathlib import Path

import numpy as np

from bedfast.models.base import GRAVITY
from bedfast.models.stability.design_numbers import force_ratio
from bedfast.models.waves import stream
from tests.independent.steady_wave import steady_wave
from tests.published import Comparison

TITLE = "Steep waves and shoaling"
NOTE = (
    "`tests/independent/steady_wave.py` solves each wave by conformal mapping, where bedfast uses Fourier "
    "collocation."
)
ERRATA = (
    "The thesis's cases 1 and 2 (d/L₀ ≤ 0.005) had not converged: its bed velocity is up to 31% low. Ours "
    "agrees with the conformal mapping, as Dean's does to 4%.",
    "Its D cases lie at or past the highest steady wave, and are not compared.",
    "From eq. 3.2.7 on it multiplies lift by cos θ, against its own eq. 2.1.4, so its closed forms hold only "
    "for waves square on.",
    "Table 5.2.1 was computed with μ = 1/3, not the 0.33 that it states. Four of its 44 rows do not follow "
    "from their own coefficients, and are left out.",
)

PERIOD = 10.0
DEEP_LENGTH = GRAVITY * PERIOD**2 / (2 * np.pi)
QUANTITIES = {
    "L_over_L0": "L/L₀",
    "crest_over_H": "crest/H",
    "ub": "bed velocity u′",
    "ab_total": "total bed acceleration a′",
    "ab_local": "local bed acceleration",
}
# Half of the last printed digit.
PRINTED = {"L_over_L0": 5e-6, "crest_over_H": 5e-7, "ub": 5e-4}


def rows(name):
    with (Path(__file__).parent / "data" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def solved(row):
    height, depth = (float(row[name]) * DEEP_LENGTH for name in ("H_over_L0", "d_over_L0"))
    wave = stream.solve(height, PERIOD, depth)
    x = np.linspace(0, wave.wavelength / 2, 1001)
    u, total = wave.velocity(x, -depth)[0], wave.acceleration(x, -depth)[0]
    return {
        "L_over_L0": wave.wavelength / DEEP_LENGTH,
        "crest_over_H": wave.crest / height,
        "ub": u[0] * PERIOD / height,
        "ab_total": total.max() * PERIOD**2 / height,
        "ab_local": (total / (1 - u / wave.celerity)).max() * PERIOD**2 / height,
    }


def mapped(row):
    height, depth = (float(row[name]) * DEEP_LENGTH for name in ("H_over_L0", "d_over_L0"))
    scales = DEEP_LENGTH, height, height / PERIOD, height / PERIOD**2, height / PERIOD**2
    return dict(zip(QUANTITIES, np.divide(steady_wave(height, PERIOD, depth), scales), strict=True))


def comparisons():
    for row in rows("stream_function_cases.csv"):
        if row["case"].endswith("D") or row["case"] in ("5D'", "6D'"):
            continue
        ours, reference, case = solved(row), mapped(row), row["case"]
        for key, name in QUANTITIES.items():
            label = f"Case {case}: {name}"
            yield Comparison(label, "conformal mapping", reference[key], ours[key], rel=0.001)
            if key in PRINTED and case[-1] in "ABC" and int(case[:-1]) >= 3:
                published = float(row[f"thesis_{key}"])
                yield Comparison(
                    label, "Thesis, Tables 4.2.2 and 4.2.3", published, ours[key], 0.005, PRINTED[key]
                )
    for row in rows("force_ratio_measurements.csv"):
        if row["printed_W_follows_from_row"] != "yes":
            continue
        drag, inertia, lift, height = (float(row[name]) for name in ("CD", "CM", "CL", "H_over_D"))
        for name, friction in (("one_third", 1 / 3), ("0.55", 0.55), ("1.0", 1.0)):
            yield Comparison(
                f"W′ at H/D {height:g}, d/L₀ {row['d_over_L0']}, μ {friction:.2f}",
                "Thesis, Table 5.2.1",
                float(row[f"W_mu_{name}"]),
                float(force_ratio(drag, inertia, lift, friction, height, 1.0)),
                rel=0.012,
                abs=0.01,
            )
