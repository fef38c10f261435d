import bedfast
from tests.independent import oil_line as plain
from tests.published import Comparison
from tests.support import OIL_LINE

TITLE = "The oil line at its medians, and by crude Monte Carlo"
NOTE = (
    "`tests/independent/oil_line.py` computes the values. Its pf is exact in the wave's height, and by "
    "Gauss–Hermite quadrature over the other six inputs, to 0.2%."
)
ERRATA = (
    "The shoaling-wave thesis multiplies lift by cos θ from its eq. 3.2.7 on, against its own eq. 2.1.4. "
    "Its closed forms therefore hold only for waves square on; bedfast follows eq. 2.1.4.",
)


def comparisons():
    sheet = bedfast.evaluate(OIL_LINE).checks["sliding"]
    velocity, margin, utilisation = plain.at_medians()
    for quantity, source, value, ours in (
        ("Submerged weight, N/m", "closed form", plain.pipe()[1], sheet.details["submerged_weight"]),
        ("Wave velocity at the pipe, m/s", "linear theory", velocity, sheet.details["wave_velocity"]),
        ("Sliding margin, N/m", "the worst of 2,001 phases", margin, sheet.margin),
        ("Utilisation", "the worst of 2,001 phases", utilisation, sheet.utilisation),
    ):
        yield Comparison(quantity, source, value, ours, rel=2e-7)
    for depth, cov in ((30, 0.01), (40, 0.025)):
        ours = bedfast.run(OIL_LINE, overrides={"site.depth": depth}, method="mc", cov=cov).checks["sliding"]
        yield Comparison(f"Annual pf at {depth} m", "quadrature", plain.pf(depth), ours.pf, rel=3.5 * cov)
