"""What titles and footnotes say. They are prose, so only set phrases count in them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from ....errors import InputError
from ...seasons import MONTHS, Season
from . import axes
from .words import Label, describe

NOTE = re.compile(
    r"\s*(?:notes?\b|n\.?b\b|source\b|remarks?\b|[*†‡¹²³]|\(?\d\)|\[\d\]|\d\. +[a-z]{3})", re.IGNORECASE
)
_NUMBERED = re.compile(r"\b(?:table|tab\.|appendix|sheet) ?[a-z]?[\d.-]*\d\b")
# The month that ends a range is a season's, as in "Apr-Sep 1979-2020".
_DATE = re.compile(
    rf"(?<![a-z]-)(?<![a-z] to )\b(?:\d\d?[ -])?{axes.MONTH}[ ,-]*(?:\d\d?, )?(?:19|20)\d\d"
    r"|\bmay (?!to\b)(?=\w)"
)
_NAMED = r"(?:dir(?:ection)?s?|sectors?|bearings?|convention|waves?|currents?)"
_SAID = rf"{_NAMED}(?:\W+(?:are|is|given|as|defined|deg\w*))*\W+"
_ALONE = r"\s*(?:$|[()\[\]\"'/]|or\b)"
_SENSES = {
    "from": (
        r"\b(?:com(?:e|es|ing)|arriv\w+|approach\w*|flow\w*|travel\w*)[ -]from\b",
        rf"{_SAID}from{_ALONE}",
        r"(?:directions?|sectors?)(?: are| is|:)? from\b(?! (?:true |grid )?north| the \w+ hindcast)",
        r"from which|[(\"']from[)\"']|meteorological convention|\bto\w*(?:/| or )from",
    ),
    "toward": (
        r"\b(?:go(?:es|ing)?|flow\w*|travel\w*|propagat\w+|heading|sett?\w*)[ -]to\b",
        rf"{_SAID}to{_ALONE}",
        r"\btowards?\b|of (?:travel|propagation)",
        r"\bto which|[(\"']to[)\"']|oceanographic convention|from(?:/| or )to",
    ),
}
_SUBJECTS = {
    "waves": r"\b(?:wave|hs\b|hm0)",
    "current": r"\bcurrent",
    "wind": r"\bwinds?\b(?! ?(?:farm|sea|park))",
}
_MEASURE = re.compile(rf"(?<![a-z+\d.]){axes.NUMBER} ?(?:k?m|ft|feet)\b(?!/)")


def read_title(text: str) -> Label:
    """What holds for the rows under it, where they and their header say nothing else."""
    plain = _MEASURE.sub(" ", _DATE.sub(" ", _NUMBERED.sub(" ", axes.spelled(text))))
    label = describe(plain)
    season = _season(text, plain)
    # A list of return periods describes the whole table.
    is_list = re.search(r"\d[- ]*(?:,|and|to|&|/) *(?!000)\d+[ -]?y", plain)
    places = Label(
        kp=describe(axes.spelled(text)).kp,
        season=season,
        vague=None if season else label.vague,
        years=None if is_list or re.search("hindcast|record|life", plain) else label.years,
        sector=None if label.rest or re.search(r"sectors|\d°? sector", plain) else _sector(label),
    )
    return places.over(_quantity(plain))


def _season(text: str, plain: str) -> Season | None:
    """Jan and Jason may be names, so a short word counts only where little else is said."""
    season = describe(plain).season
    if season is None or season.is_whole_year:
        return season
    is_sure = re.search(rf"{axes.MONTH}\W*(?:to )?{axes.MONTH}|{'|'.join(MONTHS)}", plain)
    is_sure = is_sure or re.search(rf"\b(?:{axes.INITIALS.upper()})\b", text)
    parts = map(describe, re.split(r"[,;:()]| - |\bfor\b", plain))
    return season if is_sure or any(part.season and not part.rest for part in parts) else None


def _sector(label: Label) -> axes.Sector | None:
    if label.whole:
        return axes.ALL_DIRECTIONS
    text = label.point or (label.number if label.axes == ("sector",) else None)
    with suppress(InputError):
        return label.sector or (axes.read_sector(text) if text else None)
    return None


def _quantity(plain: str) -> Label:
    """A title that names several quantities gives "other", so that an earlier one no longer holds."""
    label = describe(plain)
    subjects = {name for name, words in _SUBJECTS.items() if re.search(words, plain)}
    named = {describe(part).quantity for part in re.split(r"\band\b|[,;&]", plain)}
    if not (sure := named - {None, "other", "period", "wave height"}):
        sure = {"speed"} if subjects in ({"current"}, {"wind"}) else set()
    if not sure:
        is_plain = not label.rest and "depth" not in plain and label.quantity != "period"
        return Label(label.quantity if is_plain else None)
    if len(sure) > 1 or ("speed" in sure and len(subjects) > 1):
        return Label("other")
    is_total = re.search(r"total|combined|includ|\band\b|\bplus\b|\+", plain)
    component = None if is_total else label.component
    return Label(
        sure.pop(), label.unit, subject=label.subject, component=component, associated=label.associated
    )


def under(title: Label, earlier: Label) -> Label:
    """A title replaces what earlier ones said of the same things."""
    if title.quantity:
        unit = earlier.unit if title.quantity == earlier.quantity else None
        earlier = replace(earlier, quantity=None, unit=unit, subject=None, component=None, associated=None)
    if title.season or title.vague:
        earlier = replace(earlier, season=None, vague=None)
    return title.over(earlier)


def clauses(texts: Iterable[str], subject: str) -> list[str]:
    """The parts of `texts`, but for those that speak only of something other than `subject`."""
    kept = []
    for text in texts:
        about: set[str] = set()
        for clause in re.split(
            r"[;,]|\. |\bwhile\b|\bbut\b|(?<!waves )(?<!wave )(?<!wind )\band\b", axes.spelled(text)
        ):
            about = {name for name, words in _SUBJECTS.items() if re.search(words, clause)} or about
            if not about or subject in about:
                kept.append(clause.strip(" ."))
    return kept


def senses_in(clause: str) -> list[str]:
    return [sense for sense, phrases in _SENSES.items() if re.search("|".join(phrases), clause)]


def unit_in(clause: str) -> str | None:
    """As in "all speeds are in knots", and not in "at 120 ft"."""
    return (
        None
        if re.search(r"depth|\bkp\b|chainage|level", clause)
        else describe(_MEASURE.sub(" ", clause)).unit
    )
