"""The evidence for each preset."""

from collections.abc import Iterator

from ....models.coefficients.preset import Preset
from ...checks.presets.form import point_count, spread_origin
from ...display.blocks import ReportSection, Table, Text
from ...study.study import Study


def sections(study: Study) -> Iterator[ReportSection]:
    used = {path: item for path, item in study.inputs.items() if isinstance(item.evidence, Preset)}
    if used:
        rows = [
            (
                path,
                item.description,
                spread_origin(item.evidence),
                point_count(item.evidence),
                item.evidence.tested,
            )
            for path, item in used.items()
        ]
        table = Table("presets", "", ("input", "distribution", "spread", "points", "tested range"), rows)
        sources = [
            Text(f"{path}: {item.evidence.source}. {item.evidence.note}") for path, item in used.items()
        ]
        yield ReportSection("Where the coefficients came from", [table, *sources])
