"""A study of two options whose answers are known by quadrature."""

from bedfast.studies.study.document import with_values

STUDY = {
    "variables": {
        "R": {"distribution": "normal", "mean": 10, "std": 1},
        "S": {"distribution": "gumbel", "mode": 5.5, "scale": 0.6, "yearly": True},
        "extra": 0,
    },
    "checks": {"strength": {"margin": "R + extra - S"}},
    "costs": {"failure": 1e7, "discount_rate": 0.04},
    "options": {"as_laid": {"cost": 0}, "stronger": {"set": {"extra": 1.5}, "cost": 3e5}},
    "surveys": {"cores": {"measures": "R", "std": 0.5, "cost": 1e4}},
    "analysis": {"design_life": 25},
}


def two_options(changes=None):
    return with_values(STUDY, changes or {})


def on_route(folder, text, changes=None):
    (folder / "route.csv").write_text(text, encoding="utf-8")
    return two_options({"route.file": str(folder / "route.csv"), **(changes or {})})


def agrees(fields, name, truth):
    """Within twice the 95% interval, which is itself no more than a tenth of the value on each side."""
    value, (low, high) = fields[name], fields.get(f"{name}_interval") or fields["interval"]
    assert value - 2 * (value - low) <= truth <= value + 2 * (high - value), (name, value, low, high, truth)
    assert high - low <= 0.2 * abs(truth), (name, low, high)
