"""What the report varies: the study's `[design]` and `[sweep]`, or else the coating and the wave height."""

from ...checks.binding import BoundCheck
from ...checks.shared.data_sheet import data_sheet
from ...study.inputs import Fixed, Random
from ...study.scenario import Scenario
from ...study.study import Study
from ..limit_states import is_costly, limit_states
from .variation import Variation, read_variation

WAVE_HEIGHTS = ("waves.height", "waves.significant_height")


def design_variation(section: Scenario) -> Variation | None:
    """By default the outermost layer's thickness, where a code check or one with a target reads it."""
    study = section.study
    if _asks_for(study, "design"):
        return read_variation(study, "design")
    if not study.layers:
        return None
    path = f"pipe.layers.{study.layers[-1]}.thickness"
    checks = [
        check
        for check in _cheap_checks(section)
        if study.system.has_target or check.spec.has_target or check.check.code_check
    ]
    reader = next((check for check in checks if path in check.needs), None)
    if reader is None:
        return None
    case = reader.at_medians.case
    sheet = data_sheet(case.apart())
    diameter = float(sheet.inside_layers.diameter) + 2 * sum(float(layer.thickness) for layer in sheet.layers)
    now = float(case[path])
    high = max(3 * now, min(0.3 * diameter, 0.15))
    if "site.depth" in case:
        high = min(high, now + (float(case["site.depth"]) - diameter) / 4)
    if isinstance(study.inputs[path], Fixed):
        return Variation(path, "m", 0.0, high)
    return read_variation(study, "design", path, (now / 2, high))


def sweep_variation(section: Scenario) -> Variation | None:
    """By default the wave height, from a common one to well beyond the rarest."""
    study = section.study
    if _asks_for(study, "sweep"):
        return read_variation(study, "sweep")
    medians = {
        path: value for check in _cheap_checks(section) for path, value in check.at_medians.case.read.items()
    }
    for path in WAVE_HEIGHTS:
        if path in study.given and (step := float(f"{medians.get(path, 0) / 5:.2g}")) > 0:
            item = study.inputs[path]
            rarest = item.distribution.quantile(1 - 1e-7) if isinstance(item, Random) else 0.0
            return Variation(path, "m", 3 * step, min(max(15 * step, float(f"{rarest:.2g}")), 40 * step))
    return None


def _asks_for(study: Study, table: str) -> bool:
    return bool(study.document.get(table))


def _cheap_checks(section: Scenario) -> list[BoundCheck]:
    """None if any is costly, since its surrogate would have to be fitted again without being asked for."""
    return [] if is_costly(section.study) else list(limit_states(section).checks.values())
