"""The record or the return values behind each fitted input."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ....reliability.extremes.series import HOUR
from ...display.blocks import ReportSection, Table, Text
from ...metocean.extremes.display.levels import season_section
from ...metocean.extremes.display.sections import fit_sections
from ...metocean.extremes.levels import Waves
from ...metocean.extremes.periods import PeriodModel
from ...metocean.forms import HEIGHT, PERIOD, Evidence
from ...study.study import Study

RETURN_PERIODS = np.array([10.0, 50.0, 100.0, 1000.0])
WORST_STORM_ONLY = (
    "pf counts only each year's worst sea state. In a long simulated climate, counting every 3 h sea state "
    "raised pf by 20 to 25%, and giving the worst a duration of 6 h made up for that."
)


def sections(study: Study) -> Iterable[ReportSection]:
    inputs = study.inputs
    model = inputs[PERIOD].evidence if PERIOD in inputs else None
    for path, item in inputs.items():
        if isinstance(item.evidence, Evidence):
            fitted, parts = item.evidence.fitted, item.evidence.parts
            periods = model if path == HEIGHT and isinstance(model, PeriodModel) else None
            years = RETURN_PERIODS[fitted.tail.shortest_period < RETURN_PERIODS]
            waves = Waves(periods, 3 * HOUR) if periods else None
            own = fit_sections(fitted, years, waves, after_season=bool(parts))[::-1]
            for section in own + ([season_section(parts, years, waves)] if parts else []):
                blocks = [
                    replace(b, name=f"{path}-{b.name}") if isinstance(b, Table) else b for b in section.blocks
                ]
                if path == HEIGHT and section.title.startswith("Return levels"):
                    blocks.append(Text(WORST_STORM_ONLY))
                yield ReportSection(f"{section.title}: {path}", blocks)
