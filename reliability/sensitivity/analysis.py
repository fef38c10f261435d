"""Runs replicates of a sensitivity method until its intervals are narrow."""

import math
import operator

from ..errors import ReliabilityError
from ..problem import Problem
from ..running import Runner, stream
from .method import Method
from .morris import Morris
from .pawn import Pawn
from .replicates import Replicates
from .result import Index, Ranking
from .sobol import Sobol

METHODS: dict[str, type[Method]] = {"sobol": Sobol, "morris": Morris, "pawn": Pawn}
FEWEST_REPLICATES = 16
MOST_REPLICATES = 512
# The evaluations that a costly margin gets, unless the samples are given.
COSTLY_EVALUATIONS = 40_000


def rank(
    problem: Problem,
    runner: Runner,
    *,
    method: str = "sobol",
    samples: int | None = None,
    second_order: bool = False,
    seed: int = 0,
    slack: float = 1.0,
) -> Ranking:
    """Rank the inputs by their influence on the margin.

    `samples` is rounded up to whole replicates. Without it, sampling stops when the intervals are `slack`
    times as wide as the method's tolerance.
    """
    analysis = _choose(problem, method, second_order)
    measures = (*analysis.measures, "second") if second_order else analysis.measures
    indices: dict[str, dict[str, Index]] = {measure: {} for measure in measures}
    if problem.modes and samples is None:
        affordable = COSTLY_EVALUATIONS // analysis.evaluations_per_sample()
        samples = max(affordable, FEWEST_REPLICATES * analysis.smallest_size)
    size, most = _plan(analysis, method, samples)
    if not problem.dimension:
        return Ranking(method, indices, 0, 0, True, warnings=("no input is random, so none can be ranked.",))

    def completion(replicates: Replicates) -> float:
        if replicates.varied < FEWEST_REPLICATES:
            return float(replicates.count >= FEWEST_REPLICATES and not replicates.varied)
        imprecision = analysis.imprecision(replicates)
        return (slack * analysis.tolerance / imprecision) ** 2 if imprecision else math.inf

    replicates = runner.accumulate(
        lambda index: analysis.replicate(stream(seed, method, index), size),
        operator.add,
        Replicates.none(),
        blocks=most,
        completion=completion,
        stage=f"{problem.name}: {method}",
        exhaustive=samples is not None,
    )
    used = replicates.count * size
    evaluations = used * analysis.evaluations_per_sample()
    if replicates.varied < FEWEST_REPLICATES // 2:
        how = "hardly varied" if replicates.varied else "did not vary"
        warning = f"the margin {how} in {used:,} samples, so its inputs cannot be ranked."
        return Ranking(method, indices, used, evaluations, False, warnings=(warning,))

    by_label = dict(zip(analysis.labels, analysis.indices(replicates), strict=True))
    for (measure, name), index in sorted(by_label.items(), key=lambda item: -abs(item[1].value)):
        indices[measure][name] = index
    warnings = analysis.remarks()
    converged = completion(replicates) >= 1
    if not converged:
        warnings.append(
            f"not converged: {used:,} samples leave wide intervals, so inputs whose intervals overlap "
            "may be out of order. Ask for more samples."
        )
    groups = {name: group for name, group in analysis.factors.items() if len(group) > 1}
    return Ranking(method, indices, used, evaluations, converged, groups, tuple(warnings))


def _choose(problem: Problem, method: str, second_order: bool) -> Method:
    if method not in METHODS:
        raise ReliabilityError(f"{method} is not a sensitivity method. Choose from {', '.join(METHODS)}.")
    if problem.seeds and method == "morris":
        raise ReliabilityError(
            f"{problem.name}: morris takes slopes, and this margin is random within a sample, so it has "
            "none. Use the method failure, sobol or pawn."
        )
    if second_order and method != "sobol":
        raise ReliabilityError(f"{method} has no second-order indices. Use the method sobol.")
    return Sobol(problem, second_order=True) if second_order else METHODS[method](problem)


def _plan(analysis: Method, method: str, samples: int | None) -> tuple[int, int]:
    """The size of a replicate, a power of two to keep Sobol' points balanced, and the most replicates."""
    if samples is None:
        return analysis.usual_size, MOST_REPLICATES
    fewest = FEWEST_REPLICATES * analysis.smallest_size
    if samples < fewest:
        raise ReliabilityError(f"{samples:,} samples are too few for {method}. Ask for at least {fewest:,}.")
    size = min(1 << (int(samples) // FEWEST_REPLICATES).bit_length() - 1, analysis.usual_size)
    return size, -(-int(samples) // size)
