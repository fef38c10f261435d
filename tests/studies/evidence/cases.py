"""Small studies with evidence, and their answers by quadrature."""

import warnings

import numpy as np
from scipy import stats

import bedfast

STORMS = stats.gumbel_r(5.5, 0.6)
STRENGTHS = np.linspace(0, 20, 200_001)[1:]
MEASURED = {"measured": "R", "value": 9.2, "std": 0.5}


def normal(mean, std, **more):
    return {"distribution": "normal", "mean": mean, "std": std, **more}


def study(*evidence, margin="R + extra - S", tables=None, **variables):
    storms = {"distribution": "gumbel", "mode": 5.5, "scale": 0.6, "yearly": True}
    return {
        "variables": {"R": normal(10, 1), "S": storms, "extra": 0.0, **variables},
        "checks": {"strength": {"margin": margin}},
        "evidence": list(evidence),
        **(tables or {}),
    }


def quietly(command, *arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return command(*arguments, jobs=1, **options).to_dict()


def run(document, **options):
    return quietly(bedfast.run, document, **options)


def exact_pf(likelihood, *, prior=None, extra=0.0, years=1):
    weights = (prior or stats.norm(10, 1)).pdf(STRENGTHS) * likelihood(STRENGTHS)
    return np.average(-np.expm1(years * STORMS.logcdf(STRENGTHS + extra)), weights=weights)


def reading(value, std):
    return stats.norm(value, std).pdf


def agrees(result, pf):
    """Within four standard errors, taken from the result's own interval."""
    low, high = result["interval"]
    assert high < 1.6 * low
    return abs(result["pf"] - pf) <= high - low
