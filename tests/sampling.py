"""Tolerances on a sampled pf, from its standard error."""

import math

import pytest

# A right answer strays this many standard errors once in 2,000 seeds.
SIGMAS = 3.5
Z_95 = 1.96


def near(value, *covs):
    """`value`, within the error of independent estimates with these coefficients of variation."""
    return pytest.approx(value, rel=SIGMAS * math.hypot(*covs))


def cov_of(result):
    """Of a pf in a command's JSON, from its 95% interval."""
    low, high = result["interval"]
    return (high - low) / (2 * Z_95 * result["pf"])
