"""The Nataf model: correlated inputs as transforms of correlated normal variables."""

import math
from collections.abc import Mapping
from functools import cache

import numpy as np

from .arrays import Array
from .distributions import Distribution
from .errors import ReliabilityError

_NODES = 96
_ROUNDING = 1e-9
# A correlation that is out of reach by no more than the quadrature's error is taken as the limit.
_SLACK = 1e-6


class ImpossibleCorrelation(ReliabilityError):
    """No joint distribution has the correlations asked for. `pairs` are those at fault."""

    def __init__(self, message: str, pairs: tuple[tuple[str, str], ...] = ()) -> None:
        super().__init__(message)
        self.pairs = pairs


def normal_correlation(
    pair: tuple[str, str], first: Distribution, second: Distribution, value: float
) -> float:
    """The correlation of two normal variables that gives their transforms the Pearson correlation `value`.

    >>> from .distributions import Lognormal
    >>> round(normal_correlation(("a", "b"), Lognormal(1, 1), Lognormal(1, 1), 0.5), 6)  # ln 1.5 / ln 2
    0.584963
    """
    nodes, weights = _gauss_hermite()

    def standardised(marginal: Distribution, name: str, u: Array) -> Array:
        values = marginal.from_normal(nodes)
        mean = weights @ values
        shares = weights * (values - mean) ** 2
        if not 0 < shares.sum() < math.inf or shares[np.abs(nodes) > 12].sum() > 1e-3 * shares.sum():
            raise ImpossibleCorrelation(
                f"{pair[0]} and {pair[1]} cannot be correlated: {name} has no finite spread. "
                "Truncate it with low and high.",
                (pair,),
            )
        return np.asarray((marginal.from_normal(u) - mean) / math.sqrt(shares.sum()))

    outer = weights * standardised(first, pair[0], nodes)

    def pearson(rho: float) -> float:
        u = rho * nodes[:, None] + math.sqrt(1 - rho * rho) * nodes
        return float(outer @ standardised(second, pair[1], u.ravel()).reshape(u.shape) @ weights)

    least, most = pearson(-1.0), pearson(1.0)
    if not least - _SLACK <= value <= most + _SLACK:
        raise ImpossibleCorrelation(
            f"{pair[0]} and {pair[1]} cannot have a correlation of {value:g}. "
            f"With their distributions it must lie between {least:.3f} and {most:.3f}.",
            (pair,),
        )
    if not least + _SLACK < value < most - _SLACK:
        return math.copysign(1.0, value)
    from scipy.optimize import brentq

    return float(brentq(lambda rho: pearson(rho) - value, -1.0, 1.0))


def mixing_matrix(
    marginals: Mapping[str, Distribution], correlations: Mapping[tuple[str, str], float]
) -> Array:
    """The lower triangular matrix that turns independent normal variables into the correlated ones."""
    index = {name: row for row, name in enumerate(marginals)}
    pairs = [pair for pair, value in correlations.items() if value and pair[0] in index]
    matrix = np.eye(len(index))
    for pair in pairs:
        first, second = pair
        rho = normal_correlation(pair, marginals[first], marginals[second], correlations[pair])
        matrix[index[first], index[second]] = matrix[index[second], index[first]] = rho
    if _is_possible(matrix):
        return _cholesky(matrix)
    kept = list(range(len(index)))
    for row in index.values():
        fewer = [other for other in kept if other != row]
        if not _is_possible(matrix[np.ix_(fewer, fewer)]):
            kept = fewer
    at_fault = tuple(pair for pair in pairs if index[pair[0]] in kept and index[pair[1]] in kept)
    listed = "; ".join(f"{a} and {b} at {correlations[a, b]:g}" for a, b in at_fault)
    unstated = " A pair that is left out counts as 0." if len(at_fault) < math.comb(len(kept), 2) else ""
    raise ImpossibleCorrelation(
        f"these correlations cannot all hold at once: {listed}.{unstated} Weaken one, or correct its sign.",
        at_fault,
    )


@cache
def _gauss_hermite() -> tuple[Array, Array]:
    nodes, weights = np.polynomial.hermite_e.hermegauss(_NODES)
    return nodes, weights / weights.sum()


def _is_possible(matrix: Array) -> bool:
    return bool(np.linalg.eigvalsh(matrix)[0] > -_ROUNDING)


def _cholesky(matrix: Array) -> Array:
    """Unlike NumPy's, this takes a correlation of exactly 1."""
    factor = np.zeros_like(matrix)
    for row in range(len(matrix)):
        rest = matrix[row:, row] - factor[row:, :row] @ factor[row, :row]
        if rest[0] > _ROUNDING:
            factor[row:, row] = rest / math.sqrt(rest[0])
    return factor
