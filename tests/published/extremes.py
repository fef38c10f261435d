import numpy as np
from scipy import integrate, stats

from bedfast.reliability.distributions import Weibull
from bedfast.reliability.extremes.simulation import simulate_largest

from . import Comparison

TITLE = "The simulated 100-year extreme"
NOTE = "The parent is a Weibull with location 3, scale 2 and shape 1.5, and a century holds 300 storms."
ERRATA = ()
PARENT, STORMS = stats.weibull_min(1.5, 3, 2), 300


def gumbel_by_moments():
    """The Gumbel with the mean and variance of the century's largest value."""
    x = np.linspace(3, 30, 2001)
    density = STORMS * PARENT.cdf(x) ** (STORMS - 1) * PARENT.pdf(x)
    mean = integrate.simpson(x * density, x=x)
    scale = np.sqrt(6 * integrate.simpson((x - mean) ** 2 * density, x=x)) / np.pi
    return mean - np.euler_gamma * scale, scale


def comparisons():
    run = simulate_largest(Weibull(3, 2, 1.5), STORMS, samples=1_000_000)
    (mode, scale), source = gumbel_by_moments(), "USBR (1972) eq. 4, with the moments by quadrature"
    yield Comparison("Mode of the century's largest", source, mode, run.gumbel.location, abs=0.003)
    yield Comparison("Scale of the century's largest", source, scale, run.gumbel.scale, abs=0.003)
    yield Comparison("99% bound", source, stats.gumbel_r.ppf(0.99, mode, scale), run.bound(0.99), abs=0.015)
    exact = PARENT.ppf(0.99 ** (1 / STORMS))
    yield Comparison("Exact 99% bound", "closed form", exact, run.exact(0.99), rel=1e-6)
