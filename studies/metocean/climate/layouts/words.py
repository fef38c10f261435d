"""What a header or a row's label says, from one table of words."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from ....errors import InputError
from ....tables import Column
from ...seasons import WHOLE_YEAR, Season
from . import axes
from .axes import DEGREES, NUMBER, THROUGH, Sector, Stretch

AXES = ("kp", "season", "sector", "years")
# These say less than any other quantity beside them, as "period" does in "period Tp".
_VAGUE = ("wave height", "period")
_KP = r"\d+(?: ?\+ ?\d+)?(?:[.,]\d+)?(?: ?(?:k?m|ft)(?![a-z/]))?"
_PER_SECOND = r"(?: ?/ ?| per | )s(?:ec(?:ond)?)?(?![a-z])(?:\^?-1)?|[ .]?s\^?-1|ps"

# A field of `Label`, the value that it takes (or else the words themselves), and the words. Each match is
# taken out of the text, so the longer phrases come first.
WORDS: tuple[tuple[str, str | None, str], ...] = (
    ("frame", None, r"(?:counter|anti)[ -]?clockwise|cartesian"),
    ("frame", None, r"(?:relative|angle) to (?:the )?(?:pipe\w*|route|cable)"),
    ("", None, r"(?:from|(?:relative )?to|wrt) (?:(?:true|grid) n(?:orth)?|north(?![ -]?(?:east|west)))"),
    ("unit", "degree", rf"(?<![\d.] )(?<!\d){DEGREES}(?: (?:clockwise |cw )?from n)?"),
    ("kp", None, rf"kp[ .:=]*-?{_KP}(?:{THROUGH}(?:kp ?)?{_KP})?"),
    ("quantity", "largest wave", r"t? ?h[ ,]?max"),
    (
        "quantity",
        "largest wave",
        r"(?:max(?:imum|\.)?|individual|largest) (?:individual )?(?:wave )?heights?",
    ),
    ("quantity", "largest wave", r"(?:max(?:imum|\.)?|individual|largest) waves?|h ?1/10+"),
    ("quantity", "height", r"h ?m[0o]|h ?s(?:ig)?|swh|h ?1/3"),
    ("quantity", "height", r"sig(?:n|nificant)?\.?(?: ?wave)?(?: ?(?:heights?|ht))?"),
    ("quantity", "zero-crossing", r"t ?z|t ?m?02|tm2"),
    ("quantity", "zero-crossing", r"(?:mean )?zero[ -]?(?:up|down)?[ -]?crossing(?: wave)?(?: period)?"),
    ("quantity", "energy", r"t ?e|tm ?-1,? ?0|(?:mean )?energy period"),
    ("quantity", "mean", r"t ?m?01|tm|tmean|(?:mean|average) (?:wave )?period"),
    ("quantity", "peak", r"t ?p(?:eak)?|peak ?(?:spectral |wave )?periods?"),
    ("axes", "chance", r"annual (?:exceedance prob(?:ability)?|prob(?:ability)?(?: of exceedance)?)|aep"),
    ("quantity", "other", r"crest|t ?ass|prob(?:ability)?|freq(?:uency)?"),
    ("quantity", "other", r"occurrence|orbital|(?<=water )depth|duration"),
    ("years", None, rf"(?:1 ?(?:in|:|/) ?)?(?:\d+[, ']000|{NUMBER})[ -]?(?:y(?:ea)?r?s?|months?)"),
    ("season", "all", axes.ALL_YEAR),
    ("whole", "all", axes.OMNI),
    ("axes", "years", r"return ?(?:periods?|intervals?)?"),
    ("axes", "years", r"(?:average )?recurrence(?: interval)?|rp|ari|t ?r|r\.p\."),
    ("axes", "kp", r"kps?|kilomet(?:re|er) (?:point|post)"),
    ("axes", "chainage", r"chainage|station(?:ing)?|sta|distance"),
    ("axes", "sector", r"dir(?:ection(?:s|al)?|n)?\.?|sectors?|bearing|heading|compass|[mp]dir|mwd|θ"),
    ("axes", "month", r"months?"),
    ("season", None, rf"{axes.MONTH_LIST}|{axes.INITIALS}|q[1-4]"),
    ("vague", None, rf"(?:[ns][ew] )?(?:{axes.NAMED_SEASON})"),
    ("axes", "season", r"seasons?|time of year"),
    ("axes", "parameter", r"parameters?|variables?|quantity|item"),
    ("axes", "unit", r"units?"),
    ("component", None, r"swell|wind[ -]?(?:sea|waves?|driven|induced)"),
    ("component", None, r"tid(?:e|al)|surge|residual|std|sigma|deviation"),
    ("quantity", "level", r"(?:still )?(?:water|sea) ?levels?|[st]?wl"),
    ("quantity", "speed", r"speeds?|spd|velocit(?:y|ies)|vel|[uv] ?c(?:ur)?|cs|[uv]"),
    ("quantity", "wave height", r"(?:wave ?)?heights?(?! above)|h(?<!\dh)(?<!\d[ -]h)"),
    ("quantity", "period", r"periods?|t"),
    ("subject", "waves", r"waves?|sea ?states?"),
    ("subject", "current", r"currents?|curr?|flow"),
    ("subject", "wind", r"winds?(?! ?farm)"),
    ("associated", "associated", r"ass(?:oc(?:iated)?)?\.?|concurrent|coincident|joint"),
    ("datum", None, r"a?msl|mean sea|odn?|navd ?\d*|nap|ahd"),
    ("bound", "low", r"low(?:er|est)?|min(?:imum)?|short|p ?(?:0?5|10)(?!\d)|(?<![\d.])(?:2\.5|5|10) ?%"),
    ("bound", "high", r"high(?:er|est)?|upper|max(?:imum)?|long|p ?9[05]|9(?:0|5|7\.5) ?%"),
    ("bound", "middle", r"mid(?:dle)?(?![ -](?:depth|water))|central"),
    ("bound", "middle", r"median|mean|best(?: estimate)?|p ?50|50 ?%"),
    ("", None, rf"{NUMBER}[ -]?(?:h(?:ou)?rs?|h|min(?:ute)?s?)"),
    ("rest", None, rf"{NUMBER} ?(?:m|ft)(?! ?/)(?= ?(?:a[sb]b?|above|below|off))"),
    ("rest", None, rf"(?:at|@|z ?=) ?{NUMBER} ?(?:m|ft)"),
    ("unit", "cm/s", rf"(?:cm|centimet(?:re|er)s?)(?:{_PER_SECOND})"),
    ("unit", "mm/s", rf"mm(?:{_PER_SECOND})"),
    ("unit", "m/s", rf"(?:m|met(?:re|er)s?)(?:{_PER_SECOND})"),
    ("unit", "ft/s", rf"(?:ft?|feet)(?:{_PER_SECOND})"),
    ("unit", "knot", r"knots?|kts?|kn"),
    ("unit", None, r"km/h|kph|mph|km|cm|mm"),
    ("unit", "ft", r"ft|feet|foot"),
    ("unit", "in", r"inch(?:es)?|(?<=[\[(])in(?=[\])])"),
    ("unit", "m", r"m(?:et(?:re|er)s?|lat|cd)?"),
    ("unit", "s", r"sec(?:ond)?s?|(?<=[\[(])s(?=[\])])"),
    ("unit", "year", r"y(?:ea)?rs?|(?<=[\[(])[ay](?=[\])])"),
    ("sector", None, rf"-?{NUMBER}°?{THROUGH}{NUMBER}(?: ?{DEGREES})?|{NUMBER} ?{DEGREES}"),
    ("senses", "from", r"(?:coming )?from|coming|met(?:eorological)?(?= conv)|meteorological"),
    ("senses", "toward", r"(?:going |flowing )?to(?:wards?)?|going|travel\w*|propagat\w+|oceanographic|set"),
    ("end", "first", r"start|begin|first"),
    ("end", "last", r"end|last"),
    ("point", None, rf"(?:(?:north|south|east|west)[ -]?)+|{'|'.join(axes.POINTS)}"),
    ("whole", "all", axes.ALL),
    ("number", None, rf"(?:(?<![\w.])-)?(?:\d+,000|{NUMBER})"),
    ("", None, r"extremes?|design|values?|of|the|in|at|for|by|per"),
    ("", None, r"and|with|spectral|clockwise|true|cent(?:re|er)"),
    ("", None, r"convention|bound|limit|estimate|range|water|lat|cd|chart datum|mllw|monthly|seasonal"),
)
_PATTERNS = [
    (field, value, re.compile(rf"(?:(?<![a-z])|(?![a-z]))(?:{words})(?![a-z])"))
    for field, value, words in WORDS
]


@dataclass(frozen=True)
class Label:
    """What is said of a number. `axes` are only named, as by "Direction"; `kp` to `years` are places on them.

    A bare `number` and a compass `point` become such places once the other labels show what they are.
    `vague` is a season's name, `whole` stands for all directions or months, and `rest` has the unknown words.
    """

    quantity: str | None = None
    unit: str | None = None
    kp: Stretch | None = None
    season: Season | None = None
    sector: Sector | None = None
    years: float | None = None
    number: str | None = None
    point: str | None = None
    vague: str | None = None
    whole: str | None = None
    subject: str | None = None
    component: str | None = None
    associated: str | None = None
    bound: str | None = None
    end: str | None = None
    datum: str | None = None
    frame: str | None = None
    axes: tuple[str, ...] = ()
    senses: tuple[str, ...] = ()
    rest: tuple[str, ...] = ()

    @property
    def said(self) -> dict[str, Any]:
        return {field: value for field, value in vars(self).items() if value is not None and value != ()}

    @property
    def is_known(self) -> bool:
        return bool(self.said.keys() - {"rest", "number"})

    @property
    def is_placed(self) -> bool:
        return bool(self.said.keys() & {*AXES, "number", "point", "vague", "whole"})

    @property
    def is_axis_name(self) -> bool:
        return bool(self.axes) and not self.is_placed and self.quantity in (None, "period")

    def over(self, other: "Label") -> "Label":
        """With what `other` says where this says nothing."""
        own = self.said
        joined: dict[str, Any] = {
            field: (*own.get(field, ()), *getattr(other, field)) for field in ("axes", "senses", "rest")
        }
        if (self.quantity, other.quantity) == ("wave height", "height"):
            own["quantity"] = "height"
        return Label(**(other.said | own | joined))


@lru_cache(maxsize=4096)
def describe(text: str) -> Label:
    """
    >>> describe("Hs[ft] [100 years]").said
    {'quantity': 'height', 'unit': 'ft', 'years': 100.0}
    """
    left = axes.spelled(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text[:300]))
    left = re.sub(r"\b(tp|hs)(?=ass|m[ai][nx]|low|high)", r"\1 ", left)
    matches: dict[str, list[tuple[int, str]]] = {}
    for field, value, pattern in _PATTERNS:
        for match in pattern.finditer(left):
            matches.setdefault(field, []).append((match.start(), value or match[0]))
            left = left[: match.start()] + "|" * len(match[0]) + left[match.end() :]
    words = {field: [word for _, word in sorted(each)] for field, each in matches.items() if field}
    said: dict[str, Any] = {field: each[0] for field, each in words.items()}
    said |= {field: tuple(dict.fromkeys(words.get(field, ()))) for field in ("axes", "senses")}
    said["rest"] = (*words.get("rest", ()), *re.findall(r"[^\W\d]+", left))
    if quantities := words.get("quantity"):
        said["quantity"] = min(quantities, key=lambda each: (each != "largest wave", each in _VAGUE))
    if len(units := words.get("unit", [])) > 1:
        # In "Speed 1 m [m/s]" the first is a height's.
        said["unit"] = max(reversed(units), key=lambda unit: unit not in ("m", "ft", "degree", "year"))
        said["rest"] += tuple(f"{said.pop('number')} {unit}" for unit in units[:1] if "number" in said)
    elif said.get("unit") in ("m", "ft") and "number" in said and said.get("quantity") == "speed":
        said["rest"] += (f"{said.pop('number')} {said.pop('unit')}",)
    for axis in AXES:
        if axis in said:
            said[axis] = _one_place(axis, words[axis])
            said["rest"] += tuple(words[axis]) if said[axis] is None else ()
    label = Label(**said)
    if label.unit == "year" and label.quantity in (None, "period") and not label.is_placed:
        return replace(label, quantity=None, axes=label.axes or ("years",) * (label.quantity is not None))
    return label


def _one_place(axis: str, texts: list[str]) -> Any:
    """None if the texts give several, or none that can be read."""
    with suppress(InputError):
        places = {read_place(axis, text) for text in texts}
        # "Annual maxima, Apr-Sep" are those of a season.
        places = places - {WHOLE_YEAR} or places
        return places.pop() if len(places) == 1 else None
    return None


def read_place(axis: str, text: str, unit: str | None = None) -> Any:
    if axis == "kp":
        cells = np.array([re.sub("[:=]", " ", text)], dtype=object)
        return axes.read_stretches(Column("", "KP", "kp", unit, cells, np.ones(1, dtype=np.int64)))[0]
    if axis == "years":
        return axes.read_years(text, unit)
    return axes.read_sector(text) if axis == "sector" else axes.read_season(text)
