"""A problem given the value of one of its correlated inputs."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Array
from ..errors import ReliabilityError
from ..inputs import RandomInputs
from ..problem import Problem


@dataclass(frozen=True)
class HeldInputs(RandomInputs):
    """The input in `row` is held at the normal `score`, and those correlated with it follow."""

    row: int = field(kw_only=True)
    score: float = field(kw_only=True)

    def correlated(self, u: Array) -> Array:
        scores, mixing = super().correlated(u), super().correlated(np.eye(self.dimension))
        correlations = (mixing * mixing[self.row]).sum(axis=1, keepdims=True)
        return np.asarray(scores + correlations * (self.score - scores[self.row]))


def given(problem: Problem, name: str, value: float) -> Problem:
    inputs = problem.inputs
    if name not in inputs.marginals:
        return problem
    score = float(inputs.marginals[name].to_normal(value))
    if not np.isfinite(score):
        raise ReliabilityError(
            f"{name} cannot be {value:g} under its distribution, so the inputs correlated with it have no "
            "values there. Narrow the range."
        )
    row = inputs.names.index(name)
    held = HeldInputs(
        inputs.marginals, inputs.correlations, inputs.yearly, classes=inputs.classes, row=row, score=score
    )
    return replace(problem, inputs=held)
