"""Seasons, as runs of whole months."""

from dataclasses import dataclass

from ..errors import InputError, suggest

MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905


@dataclass(frozen=True)
class Season:
    """From the `first` month to the `last`, both included, over the new year if need be. January is 1.

    >>> winter = Season(12, 2)
    >>> winter.months, winter.label, Season(4, 3).label
    ((12, 1, 2), 'Dec-Feb', 'all')
    """

    first: int = 1
    last: int = 12

    @property
    def months(self) -> tuple[int, ...]:
        return tuple((self.first - 1 + step) % 12 + 1 for step in range((self.last - self.first) % 12 + 1))

    @property
    def is_whole_year(self) -> bool:
        return len(self.months) == 12

    @property
    def label(self) -> str:
        names = (MONTHS[month - 1][:3].title() for month in dict.fromkeys((self.first, self.last)))
        return "all" if self.is_whole_year else "-".join(names)

    @property
    def name(self) -> str:
        """For a sentence: "July", or "December to February"."""
        return " to ".join(MONTHS[month - 1].title() for month in dict.fromkeys((self.first, self.last)))


WHOLE_YEAR = Season()


def month_number(text: str) -> int:
    """From a month's English name, or its first three letters or more."""
    spelled = text.strip().lower().rstrip(".")
    for number, name in enumerate(MONTHS, start=1):
        if len(spelled) >= 3 and name.startswith(spelled):
            return number
    raise InputError(f'"{text[:40]}" is not a month. {suggest(spelled, MONTHS)}')
