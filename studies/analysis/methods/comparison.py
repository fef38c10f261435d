"""The coating or cable mass that each method asks for, and the failure probability at that weight."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ....models.base import ModelError
from ....models.seabed.breakout import COATING_FACTOR
from ....reliability.errors import ReliabilityError
from ....reliability.estimate import Estimate
from ....reliability.running import Runner
from ...checks.binding import BoundCheck
from ...checks.coating import Ballast, ballast, least_ballast
from ...checks.shared.pipe import submerged_weight
from ...checks.shared.restraints import has_restraints
from ...display.cells import cell_text
from ...display.units import Units
from ...errors import InputError
from ...loading.scenarios import changed, with_median
from ...study.inputs import Random
from ...study.scenario import Scenario
from ..code.code_check import cases_of, code_checks
from ..code.load_cases import LoadCase
from ..code.worst import worst_values
from ..design.requirements import Requirements, assessors
from ..design.result import DesignResult
from ..design.search import Search
from ..design.series import Series
from ..design.variation import read_variation
from ..limit_states import limit_states
from ..probability.assessor import Assessor, searching
from .result import SeabedResult, Sizing, shown

# The modes that size a pipe at the load cases: each method's name, and its factor on the thickness.
METHODS = {
    "f109": ("DNV-RP-F109", 1.0),
    "breakout": (f"Gao, coating × {COATING_FACTOR}", COATING_FACTOR),
    "sliding": ("Morison, no factor", 1.0),
}
# The modes whose pf is that of the pipe moving. That of the code check holds a safety factor.
PROBABILISTIC = ("breakout", "sliding", "spectral")
_MOST_PASSES = 4


def compare_methods(
    scenario: Scenario, runner: Runner, known: Mapping[str, Estimate], design: DesignResult | None
) -> SeabedResult:
    """`known` are estimates for the pipe as it is, and `design` may hold the coating for a check's target."""
    section = _with_stability_checks(scenario)
    study, checks, cases = section.study, limit_states(section).checks, cases_of(scenario)
    sampled = {name: check for name, check in checks.items() if check.spec.mode in PROBABILISTIC}
    named = (study.options.get(f"checks.{name}.coating") for name in checks)
    first = next(iter(checks.values()))
    sized = ballast(first.at_medians.case, next(filter(None, named), None))
    # What a restrained pipe needs is a spacing, which the design gives.
    sizing, path = {} if has_restraints(first.at_medians.case) else checks, sized.path
    asked: dict[str, float | None] = {"the pipe as it is": float(first.at_medians.case[path])}
    for name, check in sizing.items():
        if check.spec.mode in METHODS:
            (method, factor), least = METHODS[check.spec.mode], _at_load_cases(check, cases, sized)
            if not sized.is_coating:
                method, factor = method.partition(", coating")[0], 1.0
            asked[f"{name}: {method}"] = None if least is None else factor * least
    warnings = []
    try:
        for name in (name for name, check in sampled.items() if check.spec.has_target and name in sizing):
            asked[f"{name}: its target pf"] = _for_target(section, name, sized, runner, design)
    except (InputError, ModelError, ReliabilityError) as error:
        # A search over coatings that the study did not choose may fail, which is no fault of the study.
        warnings.append(f"the methods side by side lack the weight for each target: {error}")

    assessor, rows = Assessor(searching(study.settings), runner, kept=0), list[Sizing]()
    for method, value in asked.items():
        if value is None:
            rows.append(Sizing(method, None, None, {}))
            continue
        coated = with_median(section, path, value)
        pf = {
            name: known[name] if not rows and name in known else assessor.annual(coated, name)
            for name in sampled
        }
        weight = float(submerged_weight(first.explain({path: value}).case))
        rows.append(Sizing(method, value, weight, pf))
    warnings += [
        f"{name}: the estimate of pf at {cell_text(shown(row.value or 0, sized.unit), Units())} of "
        f"{'coating' if sized.is_coating else path} did not converge."
        for row in rows[1:]
        for name, each in row.pf.items()
        if each.pf and not each.converged
    ]
    return SeabedResult(
        cases,
        code_checks(scenario),
        path,
        rows,
        targets={name: check.spec.target for name, check in sampled.items()},
        annual=all(limit_states(section).problems[name].inputs.yearly for name in sampled),
        where=scenario.when_and_where,
        unit=sized.unit,
        compared=bool(sizing),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _with_stability_checks(section: Scenario) -> Scenario:
    """Other checks need not hold, or even apply, at every coating."""
    study, modes = section.study, (*METHODS, *PROBABILISTIC)
    others = {f"checks.{name}": None for name, spec in study.checks.items() if spec.mode not in modes}
    if not others:
        return section
    # An input of another check's own cannot stay correlated once that check is gone.
    pairs = study.document.get("correlations", ())
    kept = [pair for pair in pairs if not any(path.rpartition(".")[0] in others for path in pair["between"])]
    return changed(section, {**others, "correlations": kept})


def _at_load_cases(check: BoundCheck, cases: Sequence[LoadCase], sized: Ballast) -> float | None:
    """The worst sectors, direction and water level can move with the coating, so are sought at the answer."""
    worst, least, path = [worst_values(check, case) for case in cases], None, sized.path
    for _ in range(_MOST_PASSES):
        before, least = least, least_ballast(partial(_least_margin, check, worst, path), sized)
        if (
            least is None
            or np.isclose(least, before or 0.0, rtol=1e-6)
            or not (cases[0].directions or cases[0].depths or cases[0].sectors)
        ):
            break
        worst += [worst_values(check, replace(case, values={**case.values, path: least})) for case in cases]
    return least


def _least_margin(check: BoundCheck, cases: Sequence[Mapping[str, float]], path: str, value: float) -> float:
    outcomes = [check.explain({**values, path: np.float64(value)}) for values in cases]
    margins = [outcome.margin for outcome in outcomes]
    if check.spec.mode == "f109":
        margins.append(1 - outcomes[0].case.explanation.details["flotation_utilisation"][0])
    return float(np.min(np.array(margins)))


def _for_target(
    section: Scenario, name: str, sized: Ballast, runner: Runner, design: DesignResult | None
) -> float | None:
    path = sized.path
    if design and design.vary == path and design.curve.variation.low == sized.low and name in design.alone:
        if crossing := design.alone[name]:
            return crossing.value if crossing.meets_above else sized.low
        if design.met_throughout(name):
            return sized.low
    item = section.study.inputs[path]
    # A distribution cannot be moved down to nothing.
    low = item.distribution.median / 2 if isinstance(item, Random) else sized.low
    bare = replace(section.study, options={**section.study.options, "design.step": None})
    variation = read_variation(bare, "design", path, (low, sized.high))
    needs = Requirements([Series(section, variation, runner)], assessors([section.study], runner))
    search = Search(needs, [each for each in needs.every if each.check == name])
    if search.overall[low].high <= 0:
        return low
    return search.crossings[0].value if search.crossings else None
