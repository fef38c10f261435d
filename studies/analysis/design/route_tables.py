"""The tables of a design along a route."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...checks.shared.restraints import SPACING
from ...display.blocks import Block, Cell, Interval, Quantity, ReportSection, Table, Text
from ..code.code_check import worst_of
from ..code.tables import basis
from ..conditions import in_condition
from ..limit_states import shown
from ..probability.places import left_out_tables, place_columns
from ..probability.tables import pf_cells
from .governing import governing_text

if TYPE_CHECKING:
    from .route_result import RouteDesign


def route_sections(design: "RouteDesign") -> list[ReportSection]:
    notes: list[Block] = [basis([each for made in design.code for each in made])] if design.code else []
    sections = [ReportSection("Design along the route", [_section_table(design), *notes, *_shares(design)])]
    if schedule := [*_zone_tables(design), *left_out_tables(design.left_out)]:
        sections.append(ReportSection("The schedule", schedule))
    for name, run in design.runs.items():
        if run.names:
            whole = [ReportSection("The whole route as designed", run.whole_route("design-route"))]
            sections += in_condition(name, whole) if name else whole
    return sections


def _section_table(design: "RouteDesign") -> Table:
    variation, route = design.variation, design.built.route
    columns, rows = place_columns(route)
    columns += ["value", "met", "required", "95% interval", "governed by"]
    for index, row in enumerate(rows):
        row += _answer(design, index)
    more: dict[str, list[Cell]] = {}
    if variation.zones and design.zones:
        zoned = {index: zone.value for zone in design.zones for index in zone.sections}
        more["zone's value"] = [
            variation.quantity(zoned[i]) if i in zoned else None for i in range(len(rows))
        ]
    if variation.path == SPACING:
        more["count"] = list(design.counts)
    for condition, run in design.runs.items():
        for name in run.names:
            label = f"{shown(name)} pf{f', {condition}' if condition else ''}"
            more[label] = [pf_cells(section.results[name])[0] for section in run.route]
    if design.code:
        pairs = zip(design.code, design.designs, strict=True)
        held = [made if own.is_held else () for made, own in pairs]
        more["code utilisation"] = [
            round(max(each.utilisation for each in made), 3) if made else None for made in held
        ]
        more["code"] = [worst_of(made).verdict if made else None for made in held]
    for row, *cells in zip(rows, *more.values(), strict=True):
        row += cells
    met = "its share of the whole route's targets" if variation.whole_route else "the targets"
    caption = (
        f"The {variation.label} within the range at which each section meets {met} and any code check"
        f"{' in every condition' * (len(design.runs) > 1)}, and its results at "
        f"{'the value of its zone' if variation.zones and design.zones else 'the value chosen'}."
    )
    return Table("design", caption, [*columns, *more], rows)


def _answer(design: "RouteDesign", index: int) -> list[Cell]:
    own = design.designs[index]
    if not own.is_held:
        return [
            None,
            design.statuses[index],
            None,
            None,
            None if own.left_out else governing_text(own.governing),
        ]
    first = own.crossings[0] if own.crossings else None
    numbers = (first.value, first.required, *first.interval) if first else (own.checked_at,) * 4
    value, required, low, high = map(design.variation.quantity, numbers)
    side = "throughout" if first is None else "above" if first.meets_above else "below"
    return [value, side, required, Interval(low.value, high.value, low.unit), governing_text(own.governing)]


def _zone_tables(design: "RouteDesign") -> Iterator[Table]:
    if not (zones := design.zones):
        return
    variation = design.variation
    columns: dict[str, list[Cell]] = {
        "from KP": [Quantity(zone.from_kp, "km") for zone in zones],
        "to KP": [Quantity(zone.to_kp, "km") for zone in zones],
        "value": [variation.quantity(zone.value) for zone in zones],
        "volume": [None if zone.volume is None else Quantity(zone.volume, "m^3") for zone in zones],
        "count": [zone.count for zone in zones],
        "leaves out": [
            "; ".join(
                f"KP {each['from_kp']:g} to {each['to_kp']:g} ({each['status']})"
                for each in design.left_out_of(zone)
            )
            or None
            for zone in zones
        ],
    }
    columns = {name: cells for name, cells in columns.items() if any(each is not None for each in cells)}
    caption = (
        f"The {variation.label} in each {'zone' if variation.zones else 'stretch'}. A section stands for the "
        "pipe halfway to its neighbours, so add sections where the value changes."
    )
    yield Table("design-zones", caption, list(columns), list(zip(*columns.values(), strict=True)))


def _shares(design: "RouteDesign") -> Iterator[Text]:
    parts = [
        f"{share:.2g} of the target of {check}{f' in {condition}' if condition else ''}"
        for (condition, check), share in design.shares.items()
    ]
    if parts:
        yield Text(
            f"For the whole route to meet its targets, each section is held to {', and '.join(parts)}."
        )
