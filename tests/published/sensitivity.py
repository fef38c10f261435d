import math

import bedfast
from tests.independent.oil_line import sobol_indices
from tests.published import Comparison
from tests.support import OIL_LINE, formula_study

TITLE = "Sobol' indices"
NOTE = "SciPy analyses the margin of `tests/independent/oil_line.py`, at N = 2¹⁵."
ERRATA = ()
ANGLE = {"distribution": "uniform", "low": -math.pi, "high": math.pi}
ISHIGAMI = formula_study("sin(x1) + 7 * sin(x2)**2 + 0.1 * x3**4 * sin(x1)", x1=ANGLE, x2=ANGLE, x3=ANGLE)


def ishigami_indices():
    one, two, joint = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * (1 / 18 - 1 / 50)
    parts = {
        "first": {"x1": one, "x2": two, "x3": 0},
        "total": {"x1": one + joint, "x2": two, "x3": joint},
        "second": {"x1 & x2": 0, "x1 & x3": joint, "x2 & x3": 0},
    }
    return {(kind, name): part / (one + two + joint) for kind in parts for name, part in parts[kind].items()}


def comparisons():
    found = bedfast.sensitivity(ISHIGAMI, second_order=True).to_dict()["checks"]["own"]
    for (kind, name), exact in ishigami_indices().items():
        ours = found[kind][name]["value"]
        yield Comparison(f"Ishigami function, {kind} order: {name}", "closed form", exact, ours, abs=0.01)
    found = bedfast.sensitivity(OIL_LINE).to_dict()["checks"]["sliding"]
    for path, values in sobol_indices().items():
        for kind, value in zip(("first", "total"), values, strict=True):
            ours = found[kind][path]["value"]
            yield Comparison(
                f"Oil line, {kind} order: {path}", "SciPy's sobol_indices", value, ours, abs=0.004
            )
