"""The record or the return values behind each fitted input."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ....reliability.extremes.series import HOUR
from ...display.blocks import ReportSection, Table, Text
from ...metocean.extremes.display.levels import class_sections, season_section
from ...metocean.extremes.display.sections import fit_sections
from ...metocean.extremes.levels import Waves
from ...metocean.extremes.periods import PeriodModel
from ...metocean.forms import HEIGHT, PERIOD, Evidence
from ...study.study import Study

RETURN_PERIODS = np.array([10.0, 50.0, 100.0, 1000.0])
WORST_STORM_ONLY = (
    "pf counts only each year's highest sea state. A record given as [metocean] record counts every storm, "
    "and every sea state in it."
)
EVERY_STORM = "pf counts every storm, and every sea state in it."


def sections(study: Study) -> Iterable[ReportSection]:
    inputs = study.inputs
    model = inputs[PERIOD].evidence if PERIOD in inputs else None
    for path, item in inputs.items():
        if isinstance(item.evidence, Evidence):
            fitted, parts = item.evidence.fitted, item.evidence.parts
            periods = model if path == HEIGHT and isinstance(model, PeriodModel) else None
            periods = item.evidence.periods if item.evidence.every_storm else periods
            season = parts if parts and parts.season else None
            years = RETURN_PERIODS[fitted.tail.shortest_period < RETURN_PERIODS]
            waves = Waves(periods, 3 * HOUR) if periods else None
            own = fit_sections(fitted, years, waves, after_season=bool(season))[::-1]
            own += [season_section(season, years, waves)] if season else []
            for section in own + (class_sections(parts, years, waves) if parts else []):
                blocks = [
                    replace(b, name=f"{path}-{b.name}") if isinstance(b, Table) else b for b in section.blocks
                ]
                if path == HEIGHT and section.title.startswith("Return levels"):
                    blocks.append(Text(EVERY_STORM if item.evidence.every_storm else WORST_STORM_ONLY))
                yield ReportSection(f"{section.title}: {path}", blocks)
