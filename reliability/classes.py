"""Years that hold several independent events, such as the worst storm from each direction."""

from dataclasses import dataclass


@dataclass(frozen=True)
class EventClasses:
    """Each year has one event of each of `count` classes, and fails if any of them does.

    A problem's margin is for one event. The input `selector` is uniform from 0 to `count`, and its whole
    part is the event's class. It and the other inputs in `own` are drawn afresh for each event, and the rest
    of the yearly inputs once a year.
    """

    selector: str
    count: int
    own: frozenset[str]
