"""The coating and weight that each method asks for, and the failure probability at that weight."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...models.base import Array, Values
from ...models.seabed.breakout import COATING_FACTOR
from ...reliability.estimate import Estimate
from ...reliability.estimators import estimate
from ...reliability.running import Runner
from ..checks.binding import BoundCheck
from ..checks.shared.pipe import section, submerged_weight
from ..study.inputs import Random
from ..study.validation import at
from .coating import least_thickness, thickest
from .load_cases import LoadCase
from .worst import worst_values

# The modes that size a pipe at the load cases: each method's name, and its factor on the thickness.
METHODS = {
    "f109": ("DNV-RP-F109", 1.0),
    "breakout": (f"Gao, coating × {COATING_FACTOR}", COATING_FACTOR),
    "sliding": ("Morison, no factor", 1.0),
}
# The modes whose pf is that of the pipe moving. That of the code check holds a safety factor.
PROBABILISTIC = ("breakout", "sliding", "spectral")
_MOST_PASSES = 4


@dataclass(frozen=True)
class Sizing:
    """What a method asks for. Where no coating is enough, the thickness and weight are None."""

    method: str
    thickness: float | None
    weight: float | None
    pf: Mapping[str, Estimate]


def asked_thicknesses(
    checks: Sequence[BoundCheck], cases: Sequence[LoadCase], path: str
) -> dict[str, float | None]:
    """By method, the thickness at `path` that meets it in every load case."""
    asked = {}
    for check in checks:
        if check.request.mode in METHODS:
            method, factor = METHODS[check.request.mode]
            least = _least(check, cases, path)
            asked[f"{check.request.name}: {method}"] = None if least is None else factor * least
    return asked


def thickest_on(check: BoundCheck) -> float:
    case = check.at_medians.case
    return thickest(section(case).diameter, case["site.depth"])


def _least(check: BoundCheck, cases: Sequence[LoadCase], path: str) -> float | None:
    """The worst direction and water level can move with the coating, so are sought again at the answer."""
    worst, least = [worst_values(check, case) for case in cases], None
    for _ in range(_MOST_PASSES):
        before, least = least, least_thickness(partial(_least_margin, check, worst, path), thickest_on(check))
        if least is None or least == before or not (cases[0].directions or cases[0].depths):
            break
        worst += [worst_values(check, replace(case, values={**case.values, path: least})) for case in cases]
    return least


def _least_margin(
    check: BoundCheck, cases: Sequence[Mapping[str, float]], path: str, thickness: Array
) -> Values:
    outcomes = [check.explain({**values, path: thickness}) for values in cases]
    margins = [outcome.margin for outcome in outcomes]
    if check.request.mode == "f109":
        margins.append(1 - outcomes[0].case.explanation.details["flotation_utilisation"][0])
    return np.asarray(np.min(np.broadcast_arrays(*margins), axis=0))


def sizings(
    asked: Mapping[str, float | None],
    checks: Sequence[BoundCheck],
    path: str,
    runner: Runner,
    known: Mapping[tuple[str, float], Estimate],
) -> list[Sizing]:
    """Each method's weight, and the pf of each probabilistic check, unless `known` by name and thickness."""
    found, rows = dict(known), []
    sampled = {check.request.name: check for check in checks if check.request.mode in PROBABILISTIC}
    for method, thickness in asked.items():
        if thickness is None:
            rows.append(Sizing(method, None, None, {}))
            continue
        for name, check in sampled.items():
            if (name, thickness) not in found:
                found[name, thickness] = _coated_pf(check, path, thickness, runner)
        weight = float(submerged_weight(checks[0].explain({path: thickness}).case))
        rows.append(Sizing(method, thickness, weight, {name: found[name, thickness] for name in sampled}))
    return rows


def _coated_pf(check: BoundCheck, path: str, thickness: float, runner: Runner) -> Estimate:
    study, name = check.study, f"{check.request.name} at {1000 * thickness:.6g} mm"
    settings = replace(study.settings, method="auto", samples=None)
    problem = replace(check.problem(), margin=partial(_coated_margin, check, path, thickness), name=name)
    with at(study.origin):
        return estimate(problem, settings, runner)


def _coated_margin(check: BoundCheck, path: str, thickness: float, values: Mapping[str, Values]) -> Values:
    """A random thickness keeps its relative scatter about the new median."""
    item = check.study.inputs[path]
    scatter = values[path] / item.distribution.median if isinstance(item, Random) else 1.0
    return check.margin({**values, path: thickness * scatter})
