"""The inputs that a route's sections have of their own, as one table."""

from collections.abc import Sequence
from typing import Any

from ...checks.burial import IS_BURIED
from ...display.blocks import Cell, Quantity, Table
from ...loading.columns import unit_of
from ...loading.route import section_inputs
from ...study.levels import DEPTH
from ...study.scenario import Scenario
from ..limit_states import section_status
from ..probability.places import place_columns


def inputs_by_kp(sections: Sequence[Scenario]) -> Table:
    own = list(map(section_inputs, sections))
    columns, rows = place_columns(sections, list(map(section_status, sections)))
    plain = (path for each in own for path, value in each.items() if isinstance(value, str | int | float))
    paths = [path for path in dict.fromkeys(plain) if path not in (DEPTH, IS_BURIED)]
    for row, section, inputs in zip(rows, sections, own, strict=True):
        row += [_cell(inputs.get(path), unit_of(path, section.study)) for path in paths]
    blanks = any(path not in inputs for inputs in own for path in paths)
    caption = "Each section's own inputs." + " A dash keeps the study's value." * blanks
    return Table("inputs-by-kp", caption, [*columns, *paths], rows)


def _cell(value: Any, unit: str) -> Cell:
    if isinstance(value, bool | str | None):
        return value
    return Quantity(value, unit) if isinstance(value, int | float) else str(value)
