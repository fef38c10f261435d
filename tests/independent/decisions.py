"""Risks and values of information by quadrature, for a normal strength under a yearly Gumbel load."""

import numpy as np
from scipy import stats

STRENGTHS = np.linspace(1, 19, 1801)


def annual_pfs(extra):
    """At each of the strengths."""
    return stats.gumbel_r.sf(STRENGTHS + extra, 5.5, 0.6)


def discounted(pfs, years=25, rate=0.04):
    """The discounted chance of a first failure, where each year fails with `pfs`."""
    return sum(pfs * (1 - pfs) ** (year - 1) / (1 + rate) ** year for year in range(1, years + 1))


def chances(mean=10.0, std=1.0):
    density = stats.norm.pdf(STRENGTHS, mean, std)
    return density / density.sum()


def totals(options, failure=1e7):
    """A row for each pair of an extra strength and its cost, and a column for each strength."""
    return np.array([cost + failure * discounted(annual_pfs(extra)) for extra, cost in options])


def value_of_information(by_strength, prior, std=0.0):
    now = (by_strength @ prior).min()
    if not std:
        return now - by_strength.min(axis=0) @ prior
    readings = np.linspace(-5, 25, 1501)
    likelihoods = stats.norm.pdf(readings, STRENGTHS[:, None], std) * (readings[1] - readings[0])
    return now - ((by_strength * prior) @ likelihoods).min(axis=0).sum()
