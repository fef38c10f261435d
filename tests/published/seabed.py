"""Gao, Jeng and Wu (2006), and DNV-RP-F109 as public implementations give it."""

from bedfast.models.f109.generalised import design_weights
from bedfast.models.waves.spectrum import bed_flow
from tests.independent.f109 import calculation_sheet
from tests.published import Comparison
from tests.published.shoaling import rows
from tests.studies.bed.studies import gao_case, sheet, worked_case

TITLE = "Breakout and the code check"
NOTE = "`tests/independent/f109.py` computes the oil line's values."
ERRATA = (
    "The velocities of Gao et al.'s Table 2 belong to a depth of 30 m. The 50 m of their Table 1 gives "
    "0.097 to 0.216 m/s.",
    "Their Table 1 prints a tenth of the sand's buoyant unit weight. It is 9.0 kN/m³, as in their Fig. 3.",
)

GAO_VELOCITIES = {1.7: 0.25, 2.1: 0.30, 2.4: 0.35, 2.8: 0.40, 3.1: 0.45, 3.4: 0.50, 3.8: 0.55}
WORKED = {
    "significant_velocity": "U_s, m/s",
    "zero_crossing_period": "T_u, s",
    "design_velocity": "U*, m/s",
    "design_period": "T*, s",
    "current_across": "V, m/s",
    "horizontal_load": "F_Y, N/m",
    "vertical_load": "F_Z, N/m",
    "utilisation": "utilisation",
}


def comparisons():
    for height, velocity in GAO_VELOCITIES.items():
        ours = sheet(gao_case(height)).details["peak_velocity"]
        yield Comparison(f"U_m for H = {height} m, m/s", "Gao et al. 2006, Table 2", velocity, ours, abs=0.01)
    for row in rows("f109_seabed_velocity.csv"):
        sea = [float(row[name]) for name in ("Hs", "Tp", "depth", "gamma")]
        place = "for H_s {:g} m, T_p {:g} s, depth {:g} m, γ {:g}".format(*sea)
        velocity, period = map(float, bed_flow(*sea))
        yield Comparison(f"U_s {place}, m/s", "PDover2t", float(row["Us"]), velocity, rel=0.01)
        yield Comparison(f"T_u {place}, s", "PDover2t", float(row["Tu"]), period, rel=0.01)
    numbers = design_weights(1.463, 9.18, 0.0, 0.3951, 1025.0, 1000.0, 10.0)
    source = "A published calculation sheet"
    yield Comparison("The generalised method's K", source, 34.0, float(numbers.keulegan_carpenter), abs=0.05)
    yield Comparison("The generalised method's N", source, 0.0162, float(numbers.acceleration), abs=1e-4)
    worked = sheet(worked_case())
    ours = {**worked.details, "utilisation": worked.utilisation}
    plain = calculation_sheet(
        depth=50, height=8, period=13, spreading=8, speed=0.5, measured_at=3, roughness=4e-5, friction=0.6
    )
    for name, label in WORKED.items():
        quantity = f"The oil line by F109: {label}"
        yield Comparison(quantity, "plain formulas and quadrature", plain[name], ours[name], rel=0.001)
