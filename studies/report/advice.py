"""For the first screen, a phrase on what drives each check, and one on what would meet its target."""

from collections.abc import Iterator

from ...reliability.sensitivity import Ranking
from ..analysis.code.code_check import CodeCheck, code_checks, worst_by_check
from ..analysis.design.result import DesignResult
from ..analysis.design.route_result import RouteDesign
from ..analysis.findings import Findings
from ..analysis.limit_states import limit_states
from ..analysis.probability.route_result import RouteResult
from ..analysis.screening import kp_ranges
from ..display.blocks import Quantity
from ..display.cells import cell_text
from ..display.units import Units
from ..metocean.climate.inputs import CURRENT_SEVERITY, SECTOR, SEVERITY
from ..study.levels import DEPTH

# An input is named beside the leading one if it has this share of its influence.
RUNNER_UP_SHARE = 0.6
_WAVES = {"waves.significant_height": "Hs", "waves.height": "wave height", "current.speed": "current"}
_OF_A_CLIMATE = {SEVERITY: "the storm's Hs", SECTOR: "the storm's direction", CURRENT_SEVERITY: "the current"}


def drivers(findings: Findings) -> dict[str, str]:
    return {
        name: "; ".join(_leading(findings.by_variance.get(name), failure))
        for name, failure in findings.by_failure.items()
    }


def _leading(variance: Ranking | None, failure: Ranking) -> Iterator[str]:
    if first := failure.indices["first"]:
        # The shift would miss an input that brings failure at both its ends, so the index names the leader.
        shifts = {path: abs(index.value) for path, index in failure.indices["shift"].items()}
        near = [path for path, shift in shifts.items() if shift >= RUNNER_UP_SHARE * max(shifts.values())]
        leaders = list(dict.fromkeys([next(iter(first)), *near]))[:2]
        yield f"failure: {', '.join(map(_named, leaders))}"
    if variance and (total := variance.indices["total"]):
        least = RUNNER_UP_SHARE * next(iter(total.values())).value
        near = [
            f"{_named(path)} ({index.value:.0%})" for path, index in total.items() if index.value >= least
        ]
        yield f"the margin's variance: {', '.join(near[:2])}"


def _named(path: str) -> str:
    own = path.removesuffix(".fitted")
    return _OF_A_CLIMATE.get(path, path) if own == path else f"annual maximum {_WAVES.get(own, own)}"


def remedies(findings: Findings, units: Units) -> dict[str, str]:
    design, phrases = findings.design, dict[str, str]()
    checks = [(name, result) for run in findings.runs.values() for name, result in run.checks.items()]
    if isinstance(design, DesignResult):
        phrases = {name: _at_one_place(design, name, units) for name in design.alone}
    elif design:
        missed = (name for name, result in checks if result.over_target > 1)
        phrases = dict.fromkeys(missed, _along_route(findings, design, units))
    for name, worst in worst_by_check(findings.code_checks).items():
        answer = f"{worst.verdict} the code{_where(worst, units)}, utilisation {worst.utilisation:.3g}"
        if worst.flotation > 1:
            answer += f", flotation {worst.flotation:.3g}"
        least = findings.methods.remedy(name, units) if findings.methods and len(findings.runs) == 1 else ""
        if isinstance(design, RouteDesign) and not worst.passes:
            phrases[name] = _along_route(findings, design, units)
        # A design has already said what this check needs, the code included.
        phrases[name] = "; ".join(filter(None, (answer, phrases.get(name) or least)))
    for name in dict(checks):
        if where := unprotected_kps(findings, name):
            phrases[name] = "; ".join(filter(None, (phrases.get(name), f"burial or restraints at {where}")))
    return phrases


def unprotected_kps(findings: Findings, name: str | None = None) -> str:
    """Where the pipe needs burial or restraints, for any check or for that one. Empty where it needs none."""
    sections, unprotected = findings.route.sections, set(findings.unprotected)
    chosen = [
        each in unprotected and (name is None or _fails(findings, index, name))
        for index, each in enumerate(sections)
    ]
    return kp_ranges([each.kp or 0.0 for each in sections], chosen) if any(chosen) else ""


def _fails(findings: Findings, index: int, name: str) -> bool:
    """In any condition."""
    verdicts: list[str | None] = []
    for route, run in zip(findings.conditions.routes, findings.runs.values(), strict=True):
        own = run.route[index].results.get(name) if isinstance(run, RouteResult) else None
        verdicts += own.verdicts() if own else ()
        verdicts += [each.verdict for each in code_checks(route.sections[index]) if each.check == name]
    return "fails" in verdicts


def _where(made: CodeCheck, units: Units) -> str:
    """With the depth of water that the check used, which tide and surge set apart from the chart's."""
    section, depth = made.scenario, made.inputs.get(DEPTH)
    if section.kp is None or depth is None or abs(depth - section.depth) < 1e-6:
        return section.when_and_where
    condition = f" in {section.condition}" if section.condition else ""
    water = cell_text(Quantity(float(f"{depth:.4g}"), "m"), units)
    return f"{condition} at KP {section.kp:g} (in {water} of water)"


def _at_one_place(design: DesignResult, name: str, units: Units) -> str:
    variation, crossing = design.curve.variation, design.alone[name]
    if crossing is None:
        span = f"{variation.text(variation.low, units)} to {variation.text(variation.high, units)}"
        return f"{'any' if design.met_throughout(name) else 'no'} {variation.label} from {span}"
    now = "" if design.curve.current is None else f" (now {variation.text(design.curve.current, units)})"
    value = variation.safe_text(crossing.value, units, up=crossing.meets_above)
    return f"{variation.label} of at {'least' if crossing.meets_above else 'most'} {value}{now}"


def _along_route(findings: Findings, design: RouteDesign, units: Units) -> str:
    variation, holdable = design.variation, set(findings.holdable)
    values = [
        required.value
        for section, required in zip(findings.route.sections, design.required_values, strict=True)
        if required and section in holdable and limit_states(section).applied
    ]
    if not values:
        return f"no {variation.label} in the range tried"
    span = " to ".join(dict.fromkeys(variation.text(value, units) for value in (min(values), max(values))))
    return f"for each section on its own, {variation.label} of {span}"
