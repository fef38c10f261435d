"""Weighted samples of the inputs with every check's margin, for users' own plots."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ....reliability.compound.system import pooled_regions
from ....reliability.estimators.weighted import Sampler
from ....reliability.running import Runner
from ....reliability.search.probe import REACH
from ....reliability.updating.correction import CORRECTION
from ...display.spreadsheet import csv_text
from ...study.inputs import Derived
from ...study.scenario import Conditions, Scenario
from ..conditions import each_result
from ..limit_states import either, limit_states
from ..screening import screened
from .along import Results
from .route_result import RouteResult
from .run_result import RunResult

# Few, where each row is a simulated storm.
_COSTLY_ROWS = 4096
# So many rows for each condition, unless the study fixes the number of samples.
ROWS, MOST_ROWS = 32_768, 1_000_000
_SMALL_CORRECTION = 0.03
Columns = dict[str, Any]


def samples_csv(conditions: Conditions, result: RunResult, runner: Runner) -> tuple[str, list[str]]:
    """With warnings on what the rows stand for."""
    parts, warnings = [], list[str]()
    for route, run in zip(conditions.routes, each_result(result).values(), strict=True):
        sections, own = screened(route).sections, [dict(run.checks)]
        if isinstance(run, RouteResult):
            own = [dict(each.results) for each in run.route]
        worst = max(range(len(own)), key=lambda index: _severity(own[index]))
        parts.append(_columns(sections[worst], own[worst], runner))
        warnings += _warnings(sections[worst], own[worst])
    names = list(dict.fromkeys(name for part in parts for name in part))
    rows = (
        row
        for part in parts
        for row in zip(
            *(np.broadcast_to(part.get(name, np.nan), part["weight"].shape).tolist() for name in names),
            strict=True,
        )
    )
    return csv_text([names, *rows]), list(dict.fromkeys(warnings))


def _severity(results: Results) -> tuple[float, float]:
    return max(each.over_target for each in results.values()), max(each.pf for each in results.values())


def _columns(section: Scenario, results: Results, runner: Runner) -> Columns:
    study, states = section.study, limit_states(section, runner)
    problems = {name: states.problems[name] for name in states.applied}
    joint = either(study, list(problems.values()), "samples")
    estimates = [results[name].estimate.single or results[name].estimate for name in problems]
    # A count that was asked for is of crude samples, which have equal weights.
    regions = (
        ()
        if study.settings.samples
        else pooled_regions(joint, list(zip(problems.values(), estimates, strict=True)))
    )
    sampler = Sampler.over(regions, joint.dimension, study.settings.seed)
    wanted = study.settings.samples or (_COSTLY_ROWS if joint.modes else ROWS)
    count, size = min(wanted, MOST_ROWS) if joint.dimension else 1, sampler.block_size
    u = np.hstack(
        [sampler.draw(index, min(size, count - at)) for index, at in enumerate(range(0, count, size))]
    )
    with np.errstate(all="ignore"):
        draws = joint.inputs.from_normal(np.clip(u, -REACH, REACH))
        read = dict.fromkeys(path for check in states.applied.values() for path in check.needs)
        derived = [path for path in read if isinstance(study.inputs.get(path), Derived)]
        inputs = draws | {
            path: study.value_of(path, draws) for path in derived if study.upstream([path]) & draws.keys()
        }
        margins = {
            f"{name}.margin": problem.margin({path: draws[path] for path in problem.inputs.names})
            for name, problem in problems.items()
        }
    labels = {"condition": section.condition, "kp": section.kp}
    named = {
        f"variables.{path}" if path in ("weight", *labels) else path: each for path, each in inputs.items()
    }
    given = {name: label for name, label in labels.items() if label is not None}
    return {**given, **named, **margins, "weight": sampler.mixture.weights(u) / count}


def _warnings(section: Scenario, results: Results) -> Iterator[str]:
    study = section.study
    for name in (name for name in results if name in study.checks):
        factor = results[name].estimate.details.get(CORRECTION, {}).get("factor", 1.0)
        if abs(factor - 1) > _SMALL_CORRECTION:
            yield (
                f"the saved weights lack the correction for the evidence. For the pf of {name}"
                f"{section.when_and_where}, multiply those of the rows that fail by {factor:.3g}."
            )
    if section.kp is not None:
        yield "the saved samples are for the section with the highest pf, which the column kp names."
    if study.classes or section.exposure > 1:
        yield "each saved sample is one storm, so the weights of those that fail sum to less than pf."
    if (study.settings.samples or 0) > MOST_ROWS:
        yield f"only the first {MOST_ROWS:,} samples are saved."
