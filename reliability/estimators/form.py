"""Methods that start from the design points: FORM, SORM, and importance sampling around them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from ..arrays import Array
from ..estimate import Estimate, Settings
from ..problem import Problem
from ..running import Runner, stream
from ..search.design_points import DesignPoint, curvatures, find_design_points
from ..search.explore import adapt, around, look_around, starting_points
from ..search.probe import Probe
from .counting import monte_carlo
from .weighted import Sampler, sample, summarise

# A design point with less than this share of the nearest one's probability is not worth a warning.
_NOTABLE = 0.01
_MOST_SAMPLES_BY_COV = 10_000


def form(problem: Problem, settings: Settings, runner: Runner) -> Estimate:
    """Φ(−β) at the nearest design point."""
    probe = Probe(problem)
    designs = [design for design, _ in _search(probe, settings)]
    pfs = [float(special.ndtr(-design.beta)) for design in designs]
    warnings = []
    if designs and designs[0].beta > 0 and sum(pfs[1:]) > _NOTABLE * pfs[0]:
        warnings.append(
            f"there are {len(designs)} design points, and pf counts only the nearest. "
            f"Together they give up to {min(sum(pfs), 1):.2g}."
        )
    return _approximation(probe, "form", designs, pfs, pfs[0] if pfs else None, warnings)


def sorm(problem: Problem, settings: Settings, runner: Runner) -> Estimate:
    """Hohenbichler and Rackwitz's correction for curvature, summed over the design points."""
    probe = Probe(problem)
    curved = _search(probe, settings)
    designs, pfs, warnings = [design for design, _ in curved], [], []
    for design, bends in curved:
        beta = abs(design.beta)
        hazard = math.exp(-beta * beta / 2 - special.log_ndtr(-beta)) / math.sqrt(2 * math.pi)
        factors = 1 + math.copysign(hazard, design.beta) * bends
        if (factors < 0.05).any():
            factors = np.ones(1)
            warnings = [
                "the limit state curves too sharply for SORM at a design point, which keeps FORM's value."
            ]
        beyond = min(float(special.ndtr(-beta) * np.exp(-np.log(factors).sum() / 2)), 1.0)
        pfs.append(beyond if design.beta >= 0 else 1 - beyond)
    pf = None
    if designs:
        failing = designs[0].beta < 0
        beyond = sum(
            1 - p if failing else p for p, d in zip(pfs, designs, strict=True) if (d.beta < 0) == failing
        )
        pf = max(1 - beyond, 0.0) if failing else min(beyond, 1.0)
    return _approximation(probe, "sorm", designs, pfs, pf, warnings)


def importance_sampling(problem: Problem, settings: Settings, runner: Runner) -> Estimate:
    """Samples around every design point, and around any other failures that the search for them met."""
    probe, rng = Probe(problem), stream(settings.seed, "is")
    designs = [design for design, _ in _search(probe, settings)]
    regions = around(designs) + look_around(probe, np.empty((problem.dimension, 0)), 1, rng)
    fit = adapt(probe, regions, rng) if regions else None
    sampler = Sampler.over(fit.regions if fit and fit.pf < 0.5 else (), problem.dimension, settings.seed)
    budget = min(settings.budget, int(_MOST_SAMPLES_BY_COV / min(settings.cov, 0.05) ** 2))
    if not sampler.regions:
        count = monte_carlo(problem, replace(settings, budget=budget), runner)
        result = replace(count, method="is", evaluations=probe.evaluations + count.evaluations)
    else:
        tally = sample(problem, sampler, replace(settings, budget=budget), runner, stage="is")
        result = summarise(tally, sampler, settings, "is", probe.evaluations)
    pfs = [float(special.ndtr(-design.beta)) for design in designs]
    return replace(result, details={"design_points": _described(problem, designs, pfs)})


def _search(probe: Probe, settings: Settings) -> list[tuple[DesignPoint, Array]]:
    """The design points with their curvatures, nearest first, without the saddles between them."""
    rng = stream(settings.seed, "form")
    u = rng.standard_normal((probe.dimension, 64))
    low = u[:, np.argsort(probe.problem.margins(u))[:8]]
    probe.evaluations += u.shape[1]
    axes = 3.0 * np.hstack([np.eye(probe.dimension), -np.eye(probe.dimension)])
    starts = np.hstack([starting_points([], low, rng), axes[:, np.argsort(probe(axes))[:32]]])
    designs = find_design_points(probe, starts, steps=200, tolerance=1e-3)
    # One that did not settle matters only if it is nearer than all that did.
    designs = [design for rank, design in enumerate(designs) if design.converged or rank == 0]
    curved = [(design, curvatures(probe, design)) for design in designs]
    return curved[:1] + [
        (design, bends) for design, bends in curved[1:] if (1 + design.beta * bends > -0.01).all()
    ]


def _approximation(
    probe: Probe,
    method: str,
    designs: Sequence[DesignPoint],
    pfs: Sequence[float],
    pf: float | None,
    warnings: Sequence[str],
) -> Estimate:
    """An approximation's error is unknown, so its interval is 0 to 1 and its verdict undecided."""
    converged = bool(designs) and designs[0].converged
    if pf is None:
        pf = float(probe.problem.margins(np.zeros((probe.dimension, 1)))[0] < 0)
        warnings = [
            "not converged: no design point was found, and pf only tells whether the medians fail. "
            "The margin may be flat, may jump, or may never change sign."
        ]
    elif not converged:
        warnings = [*warnings, "not converged: the search for the nearest design point did not settle."]
    label = (
        f"{method.upper()} is an approximation of unknown error and gives no verdict. Confirm it with auto."
    )
    return Estimate(
        pf=pf,
        interval=(0.0, 1.0),
        cov=math.inf,
        method=method,
        evaluations=probe.evaluations,
        converged=converged,
        points=np.array([design.point for design in designs]).reshape(-1, probe.dimension).T,
        weights=np.array(pfs),
        warnings=(label, *warnings),
        details={"approximation": True, "design_points": _described(probe.problem, designs, pfs)},
    )


def _described(
    problem: Problem, designs: Sequence[DesignPoint], pfs: Sequence[float]
) -> list[dict[str, Any]]:
    return [
        {
            "beta": design.beta,
            "pf": pf,
            "inputs": problem.values_at(design.point),
            "importance": dict(zip(problem.inputs.names, _importance(problem, design).tolist(), strict=True)),
        }
        for design, pf in zip(designs, pfs, strict=True)
    ]


def _importance(problem: Problem, design: DesignPoint) -> Array:
    """Importance factors: the squared gradient in the inputs' own normal scores, whatever their order."""
    direction = design.direction
    if problem.inputs.correlations:
        mixing = problem.inputs.correlated(np.eye(problem.dimension))
        direction = np.linalg.lstsq(mixing.T, direction)[0]
    return np.asarray(direction**2 / (direction @ direction))
