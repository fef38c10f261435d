"""The surrogate itself, and the failure probability that it gives."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ..arrays import Array
from ..errors import BedfastWarning, ReliabilityError
from ..running import Runner
from . import fitting
from .cache import Cache, cache_folder, digest
from .design import Region
from .fingerprint import Fingerprint
from .portable import PortableModel
from .runs import Model, Solver

if TYPE_CHECKING:
    from ..estimate import Estimate

ERROR_INPUT = "surrogate_error"
WARN_ABOVE_SHARE = 0.01
SUMMARY = ("runs", "test_runs", "failed_runs", "error", "largest_error")


@dataclass(frozen=True, eq=False, repr=False)
class Surrogate:
    """A costly model made cheap enough to sample. Make one with `Surrogate.fit`, and call it with arrays.

    >>> fast = Surrogate.fit(lambda x, y: x * np.exp(y), {"x": (1, 2), "y": (0, 1)}, jobs=1)
    >>> round(float(fast(x=1.5, y=0.5)), 2), fast.largest_error < 0.03
    (2.47, True)
    """

    _region: Region
    _fit: fitting.Fit

    @classmethod
    def fit(
        cls,
        model: Model,
        inputs: Mapping[str, Any],
        *,
        tolerance: float = fitting.TOLERANCE,
        runs: int = fitting.MOST_RUNS,
        cache: str | None = None,
        version: str | int | None = None,
        jobs: int | None = None,
    ) -> "Surrogate":
        """Solve `model` until the fit misses no unseen run by more than `tolerance`, or `runs` are spent.

        `model` takes one number for each of `inputs`, as keywords. It returns a number, or an array of
        numbers of one kind, or NaN where it has no answer. An input is a fixed number, a pair (low, high) or
        a SciPy distribution. With `cache`, a name for the model, its runs are kept on disk. A model that uses
        a file, a program, or a library other than NumPy and SciPy also needs a `version`, which you change
        whenever those could change its answers.
        """
        if not callable(model):
            raise ReliabilityError("the model must be a function of the inputs.")
        if not (isinstance(tolerance, Real) and 0 < tolerance < 1):
            raise ReliabilityError(f"tolerance must lie between 0 and 1, not {tolerance!r}.")
        for name, value in (("runs", runs), ("jobs", 1 if jobs is None else jobs)):
            if not (isinstance(value, Integral) and value >= 1):
                raise ReliabilityError(f"{name} must be a whole number, 1 or more, not {value!r}.")
        if cache is not None and not (isinstance(cache, str) and cache):
            raise ReliabilityError(f"cache must be a name for the model, or None, not {cache!r}.")
        if version is not None and not (cache and isinstance(version, str | int)):
            raise ReliabilityError("version must be text or a whole number, and needs a name in cache.")
        region = Region.of(inputs)
        seen = Fingerprint(model)
        store = _store(seen, cache, version) if cache else None
        solver = Solver(PortableModel(model, seen.modules), Runner(jobs), store)
        fitted = fitting.fit(region, solver, tolerance, int(runs))
        for message in fitted.warnings:
            warnings.warn(message, BedfastWarning, stacklevel=2)
        return cls(region, fitted)

    def __repr__(self) -> str:
        names = ", ".join(self._region.axes) or "no input"
        return f"<Surrogate over {names}: {self.runs} runs, error {self.error:.2%}>"

    def __call__(self, /, **values: Any) -> Array:
        """The response, with the model's own axes last. Fixed inputs may be left out."""
        points, shape = self._region.locate(values)
        return self._fit.predict(points).reshape(shape + self._fit.shape)

    def outside(self, /, **values: Any) -> Array:
        """Whether the values lie outside the fitted region, where the measured error does not hold."""
        points, shape = self._region.locate(values)
        return self._fit.outside(points).reshape(shape)

    @property
    def runs(self) -> int:
        """The runs that it was fitted to."""
        return int(self._fit.answered.sum()) - self.test_runs

    @property
    def test_runs(self) -> int:
        """The runs that it never saw, on which its error was measured."""
        return self._fit.errors.size

    @property
    def failed_runs(self) -> int:
        return int(np.count_nonzero(self._fit.answered == 0))

    @property
    def error(self) -> float:
        """The root mean square error, as a share of the response, or of its spread if it changes sign."""
        return float(np.sqrt(np.square(self._fit.errors).sum() / max(self.test_runs, 1)))

    @property
    def largest_error(self) -> float:
        return float(self._fit.errors.max(initial=0.0))

    def failure_probability(
        self, margin: Callable[..., Any], distributions: Mapping[str, Any], **options: Any
    ) -> "Estimate":
        """As `failure_probability`, but `margin` gets the response first, and the fit's error is random too.

        `margin` also gets those of `distributions` that it names. The result's `details["surrogate"]` has
        the error, and the share of pf from `outside` the fitted region.
        """
        from scipy import stats

        from ..functions import as_problem, failure_probability

        if not isinstance(distributions, Mapping) or ERROR_INPUT in distributions:
            raise ReliabilityError(f"give the distributions by name, and call none of them {ERROR_INPUT}.")
        parameters = list(inspect.signature(margin).parameters.values())[1:]
        takes_all = any(each.kind is each.VAR_KEYWORD for each in parameters)
        wanted = [name for name in distributions if takes_all or name in {each.name for each in parameters}]
        if unused := [name for name in distributions if name not in (*wanted, *self._own(distributions))]:
            raise ReliabilityError(f"{unused[0]} is an input of neither the surrogate nor the margin.")

        def with_error(**values: Any) -> Any:
            return margin(self._erring(values), **{name: values[name] for name in wanted})

        everything = {**distributions, ERROR_INPUT: stats.norm()}
        estimate = failure_probability(with_error, everything, **options)
        problem = as_problem(with_error, everything, options.get("correlations"), options.get("yearly", ()))
        # A lifetime keeps no failed samples, so the share is that of one year.
        year = (
            failure_probability(with_error, everything, **options) if options.pop("years", None) else estimate
        )
        share = None
        if year.weights.size:
            failed = {**distributions, **problem.inputs.from_normal(year.points)}
            share = float((year.weights * self.outside(**self._own(failed))).sum() / year.weights.sum())
        cautions: tuple[str, ...] = ()
        if share and share >= WARN_ABOVE_SHARE:
            cautions = (f"{share:.0%} of the failure probability comes from outside the fitted region.",)
            warnings.warn(cautions[0], BedfastWarning, stacklevel=2)
        summary = {name: getattr(self, name) for name in SUMMARY}
        details = {**estimate.details, "surrogate": {**summary, "outside": share}}
        return replace(estimate, details=details, warnings=(*estimate.warnings, *cautions))

    def _own(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {name: values[name] for name in (*self._region.axes, *self._region.fixed) if name in values}

    def _erring(self, values: Mapping[str, Any]) -> Array:
        response = self(**self._own(values))
        error = self.error * np.reshape(values[ERROR_INPUT], (-1,) + (1,) * len(self._fit.shape))
        spread = self._fit.spread
        return np.asarray(response * np.exp(error) if spread is None else response + spread * error)


def _store(seen: Fingerprint, name: str, version: str | int | None) -> Cache | None:
    """Where the model's runs are kept, if it can be told from every other model."""
    if version is not None:
        return Cache(cache_folder(), digest(name, seen.parts, version))
    if not seen.unseen:
        return Cache(cache_folder(), digest(name, seen.parts))
    warnings.warn(
        f"the runs of {name!r} are solved anew and not kept: the model uses "
        f"{', '.join(list(dict.fromkeys(seen.unseen))[:3])}, where a change would go unseen. To keep them, "
        'give version="1", and change it whenever the answers could change.',
        BedfastWarning,
        stacklevel=3,
    )
    return None
