"""What the report varies: the study's `[design]` and `[sweep]`, or else the coating and the wave height."""

from ...checks.binding import BoundCheck
from ...checks.case import Case
from ...checks.coating import ballast
from ...checks.shared.data_sheet import data_sheet
from ...checks.shared.restraints import SPACING, has_restraints
from ...study.inputs import Fixed, Random
from ...study.scenario import Scenario
from ..limit_states import is_costly, limit_states
from .variation import Variation, for_route, read_variation

WAVE_HEIGHTS = ("waves.height", "waves.significant_height")


def design_variation(section: Scenario) -> Variation | None:
    """By default the restraints' spacing, or else the outermost layer's thickness or a bare cable's mass."""
    variation = _to_design(section)
    return variation and for_route(variation, section.study)


def _to_design(section: Scenario) -> Variation | None:
    study = section.study
    if any(study.options[f"design.{key}"] is not None for key in ("vary", "between", "step")):
        return read_variation(study, "design")
    cases = [
        check.at_medians.case
        for check in _cheap_checks(section)
        if study.system.has_target or check.spec.has_target or check.check.code_check
    ]
    specs = study.checks.values()
    # A design that nobody asked for must not spend storms beyond the review's budget.
    if any(spec.check.guide and (spec.has_target or study.system.has_target) for spec in specs):
        return None
    if any(SPACING in case.read and has_restraints(case) for case in cases):
        return read_variation(study, "design", SPACING)
    outermost = f"pipe.layers.{study.layers[-1]}.thickness" if study.layers else "pipe.mass"
    reader = next((case for case in cases if outermost in case.read), None)
    return None if reader is None else _ballast(reader.apart())


def _ballast(case: Case) -> Variation:
    sized = ballast(case)
    now, high = float(case[sized.path]), sized.high
    if sized.is_coating:
        sheet = data_sheet(case)
        diameter = float(sheet.inside_layers.diameter + 2 * sum(layer.thickness for layer in sheet.layers))
        high = max(3 * now, min(0.3 * diameter, 0.15))
        if "site.depth" in case:
            high = min(high, now + (float(case["site.depth"]) - diameter) / 4)
        if "pipe.outer_diameter" in case and sheet.core is None and len(sheet.layers) == 1:
            high = min(high, sized.high)
    if isinstance(case.study.inputs[sized.path], Fixed):
        return Variation(sized.path, sized.unit, sized.low, high)
    return read_variation(case.study, "design", sized.path, (now / 2, high))


def sweep_variation(section: Scenario) -> Variation | None:
    """By default the wave height, from a common one to well beyond the rarest."""
    study = section.study
    if study.document.get("sweep"):
        return read_variation(study, "sweep")
    if any(spec.check.guide for spec in study.checks.values()):
        return None
    medians = {
        path: value for check in _cheap_checks(section) for path, value in check.at_medians.case.read.items()
    }
    for path in WAVE_HEIGHTS:
        if path in study.given and (step := float(f"{medians.get(path, 0) / 5:.2g}")) > 0:
            item = study.inputs[path]
            rarest = item.distribution.quantile(1 - 1e-7) if isinstance(item, Random) else 0.0
            return Variation(path, "m", 3 * step, min(max(15 * step, float(f"{rarest:.2g}")), 40 * step))
    return None


def _cheap_checks(section: Scenario) -> list[BoundCheck]:
    """None if any is costly, since its surrogate would have to be fitted again without being asked for."""
    return [] if is_costly(section.study) else list(limit_states(section).checks.values())
