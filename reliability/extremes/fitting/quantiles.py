"""A tail fitted by least squares to stated quantiles: a table of return values, or a histogram's classes."""

from ...arrays import Array
from ...errors import ReliabilityError
from ..families import FAMILIES, Family
from ..tail import Tail


def fit_quantiles(family: Family, exceedances: Array, values: Array, *, rate: float | None = None) -> Tail:
    """For each shape the values are linear in the standard quantile, so only the shape is searched."""
    needed = 3 if family.shapes else 2
    if len(values) < needed:
        raise ReliabilityError(f"a {family.label} distribution needs {needed} values, and has {len(values)}")

    def line(shape: Array | float) -> tuple[Array, Array, Array]:
        """The mean square misfit, the location and the scale, for a shape or a column of shapes."""
        standard = family.quantile(exceedances, shape)
        mean = standard.mean(axis=-1, keepdims=True)
        centred = standard - mean
        scale = (centred * values).sum(axis=-1, keepdims=True) / (centred**2).sum(axis=-1, keepdims=True)
        return (values - scale * centred).var(axis=-1), values.mean() - scale * mean, scale

    shape = 0.0
    if family.shapes:
        from scipy.optimize import minimize_scalar

        # The grid picks the deepest minimum, and keeps a best shape that lies at an end of the range.
        grid = FAMILIES[family.name].shape_grid(101)
        misfits = line(grid[:, None])[0]
        best = int(misfits.argmin())
        bounds = grid[max(best - 1, 0)], grid[min(best + 1, 100)]
        refined = minimize_scalar(lambda trial: line(trial)[0], bounds=bounds, options={"xatol": 1e-9})
        shape = float(refined.x if refined.fun < misfits[best] else grid[best])
    _, location, scale = (each.item() for each in line(shape))
    if not scale > 0:
        raise ReliabilityError("the values must rise as they grow rarer")
    return Tail(family, location, scale, shape, rate)
