import bedfast
from tests.independent import oil_line as plain
from tests.published import Comparison
from tests.support import OIL_LINE

TITLE = "The oil line: rare failures, lifetimes and design"
NOTE = "`tests/independent/oil_line.py` computes the values."
ERRATA = ()
ROOT_OF_PF = "quadrature and Brent's method"


def sliding(depth, years=None, **options):
    overrides = {"site.depth": depth, "analysis.design_life": years}
    return bedfast.run(OIL_LINE, overrides=overrides, **options).checks["sliding"]


def comparisons():
    for depth in (40, 50, 60):
        ours = sliding(depth, cov=0.01).pf
        yield Comparison(f"Annual pf at {depth} m, by auto", "quadrature", plain.pf(depth), ours, rel=0.035)
    beta = sliding(40, method="form").estimate.beta
    yield Comparison("FORM's β at 40 m", "SciPy's constrained minimum", plain.form_beta(), beta, abs=1e-3)
    for depth in (30, 40):
        ours = sliding(depth, 30, cov=0.01).lifetime.pf
        yield Comparison(f"30-year pf at {depth} m", "quadrature", plain.pf(depth, 30), ours, rel=0.035)
    coated = bedfast.design(
        OIL_LINE, "pipe.layers.concrete.thickness", (0.04, 0.2), overrides={"checks.sliding.target": 1e-4}
    )
    needed, ours = 1000 * plain.concrete_for(1e-4), 1000 * coated.required
    yield Comparison("Concrete for an annual pf of 1e-4, mm", ROOT_OF_PF, needed, ours, abs=0.6)
    limit = bedfast.design(OIL_LINE, "site.depth", (25, 50)).required
    yield Comparison("Depth for an annual pf of 1e-3, m", ROOT_OF_PF, plain.depth_for(1e-3), limit, abs=0.1)
