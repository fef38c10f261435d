"""From the `[confluence]` table to events in time."""

from collections.abc import Collection

from ...reliability.confluence import YEAR, Event, Schedule
from ...reliability.errors import ReliabilityError
from ..errors import InputError, suggest
from ..study.validation import at
from ..units import to_si
from .consistency import refuse_dotted_names
from .keys import ConfluenceTable, EventTable
from .seasons import year_fractions

LONGEST_HORIZON = 1e6 * YEAR
# The exact integral's work grows with the square of the number of years that an event spans.
LONGEST_EVENT = 10 * YEAR


def read_schedule(table: ConfluenceTable) -> tuple[Schedule, list[str]]:
    """The schedule, and warnings of what is allowed but probably a slip."""
    with at("confluence.horizon"):
        horizon = to_si(table.horizon, "s")
        if not 86_400 <= horizon <= LONGEST_HORIZON:
            raise InputError(
                f"must be from a day to a million years, not {horizon:g} s. A bare number is in seconds: "
                'write "100 year".'
            )
    events = tuple(_event(name, event, table.events) for name, event in table.events.items())
    warnings = [
        f'confluence.events.{name}.duration is only {event.duration:g} seconds. For hours, write "72 hour".'
        for name, event in table.events.items()
        if not isinstance(event.duration, str) and event.duration < 600
    ]
    try:
        return Schedule(horizon, events), warnings
    except ReliabilityError as error:
        raise InputError(f"confluence.events: {error}.") from None


def _event(name: str, table: EventTable, names: Collection[str]) -> Event:
    place = f"confluence.events.{name}"
    refuse_dotted_names("confluence.events", [name])
    with at(f"{place}.duration"):
        duration = to_si(table.duration, "s")
        if not 1 <= duration <= LONGEST_EVENT:
            raise InputError(f"must be from a second to ten years, not {duration:g} s.")
    if table.comes_with is not None and table.comes_with not in names:
        hint = suggest(table.comes_with, (other for other in names if other != name))
        raise InputError(f"{place}.comes_with: there is no event {table.comes_with[:80]}. {hint}")
    if table.share is not None and table.comes_with is None:
        raise InputError(f"{place}.share: needs comes_with, the event that drives this one.")
    with at(f"{place}.season"):
        season = year_fractions(table.season or (0.0, 1.0))
    return Event(name, duration, season, table.comes_with, 1.0 if table.share is None else table.share)
