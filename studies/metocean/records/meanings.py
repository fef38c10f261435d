"""What a column holds, from the words of its name and of the file's descriptions of it."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from ...tables import Column, plain_name
from .layout import PeriodKind, Sense
from .vocabulary import PHRASES, SPELLINGS

_IDEAS = {word: frozenset(ideas.split()) for ideas, words in SPELLINGS.items() for word in words.split()}
# Words that may be run together, the longest first. Short ones would be found in any name.
_JOINABLE = re.compile(
    "|".join(
        sorted((w for w in _IDEAS if len(w) > 2 or w in ("hs", "tp", "ht", "id")), key=len, reverse=True)
    )
)
_CAMEL_CASE = re.compile(r"(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_PERIOD_KINDS: dict[str, PeriodKind] = {
    "zero-crossing": "zero-crossing",
    "first-moment": "mean",
    "peak": "peak",
    "energy": "energy",
    "mean": "mean",
    "average": "zero-crossing",
}
_SELECTORS = ("variable", "unit", "latitude", "longitude", "level", "station", "value")
# Added to the rank of a name that has a word which is not in the vocabulary.
QUALIFIED = 10


@dataclass(frozen=True)
class Meaning:
    """`quantity` is empty for a name that says nothing known. Among several, the lowest `rank` is preferred.

    `ideas` are all that the words say. A `sure` name settles a period's kind or a direction's sense.
    """

    quantity: str = ""
    rank: int = 0
    ideas: frozenset[str] = frozenset()
    period_kind: PeriodKind = "peak"
    sense: Sense | None = None
    sure: bool = True

    @property
    def is_partition(self) -> bool:
        """Whether it is of the swell or the wind sea alone."""
        return bool(self.ideas & {"partition", "wind", "sea"}) and "total" not in self.ideas


def meaning(column: Column) -> Meaning:
    """The name decides the quantity. A description tells more of it, or speaks for an unknown name."""
    own = name_meaning(column.header)
    for described in map(name_meaning, column.descriptions):
        if not own.quantity and "other" not in own.ideas:
            own = replace(described, rank=described.rank + 1, ideas=described.ideas | own.ideas - {"wind"})
        elif described.quantity == own.quantity:
            own = replace(own, sense=own.sense or described.sense)
            if described.is_partition:
                own = replace(own, ideas=own.ideas | {"partition"})
            if not own.sure and (described.sense if own.quantity == "direction" else described.sure):
                own = replace(own, period_kind=described.period_kind, sure=True)
            own = replace(own, ideas=own.ideas | described.ideas & {"current", "wave", "grid"})
        elif not described.quantity and described.ideas & {"wind"} and "symbol" not in own.ideas:
            return described
    return own


@lru_cache(maxsize=4096)
def name_meaning(name: str) -> Meaning:
    """
    >>> name_meaning("Dominant (peak) wave period (s)").period_kind, name_meaning("VHM0_SW1").is_partition
    ('peak', True)
    """
    ideas = _ideas(name[:300])
    quantity = _quantity(ideas)
    rank = 0 if "symbol" in ideas else 2 if "fallback" in ideas else 1
    if quantity == "height":
        rank += 2 * ("significant" not in ideas) + 4 * bool(ideas & {"maximum", "mean", "average", "peak"})
    elif quantity == "direction":
        rank = 0 if ideas & {"wave", "current", "peak", "mean", "period"} else 1
    stray = {"east", "north"} if quantity in ("height", "period", "direction") else set()
    rank += QUALIFIED * bool(ideas & {"unknown", "station", "level", "label", *stray})
    senses: list[Sense] = ["toward", "from"]
    sense = next((each for each in senses if each in ideas), None)
    kind = next((idea for idea in _PERIOD_KINDS if idea in ideas), "")
    if quantity == "period":
        sure = kind not in ("", "mean", "average") and "unsure" not in ideas
    else:
        sure = "unsure" not in ideas or sense is not None
    return Meaning(quantity, rank, ideas, _PERIOD_KINDS.get(kind, "peak"), sense, sure)


def _quantity(ideas: frozenset[str]) -> str:
    of_wind = "wind" in ideas and "wave" not in ideas
    if "flag" in ideas:
        return "flag"
    if "other" in ideas or of_wind:
        return ""
    if "direction" in ideas:
        return "" if "maximum" in ideas else "direction"
    if "water-level" in ideas:
        return "water level"
    if "height" in ideas and "period" not in ideas:
        if "significant" in ideas:
            return "height"
        if not ideas & {"wave", "partition"} or ideas & {"mean", "average"}:
            return ""
        return "largest wave" if "maximum" in ideas else "height"
    if "period" in ideas or ideas >= {"peak", "frequency"}:
        of_some_waves = ideas & {"height", "maximum", "significant"}
        of_the_sea = "unknown" not in ideas or ideas & {"wave", "peak", "zero-crossing", "energy"}
        return "period" if of_the_sea and not of_some_waves else ""
    if "wave" not in ideas and (component := ideas & {"east", "north"}):
        moving = ideas & {"current", "speed"} or not ideas & {"unknown", "grid", "latitude", "longitude"}
        return min(component) if moving and len(component) == 1 else ""
    if "wave" not in ideas and ("speed" in ideas or ideas == {"current"}):
        return "speed"
    return next((each for each in _SELECTORS if each in ideas and ideas <= {each, "label", "mean"}), "")


def _ideas(name: str) -> frozenset[str]:
    name = unicodedata.normalize("NFKD", name.replace("ø", "o").replace("−", "-"))
    name = "".join(letter for letter in name if not unicodedata.combining(letter))
    if re.match(r"\s*SwH\b", name):  # NDBC's swell height, which only its letter case tells from ECMWF's swh
        return _IDEAS["shts"]
    name = re.sub(r"[-_]?-1(?=0?\b)", " minus1", name)
    if (whole := plain_name(name)) in _IDEAS:
        return _IDEAS[whole]
    # Brackets part a symbol from the words about it.
    parts = [part for part in re.split(r"[()\[\]]", name) if part.strip()]
    pieces = (
        p for part in parts for p in ([plain_name(part)] if _is_symbol(part) else re.split(r"[\W_]+", part))
    )
    text = " ".join(
        piece if piece.lower() in _IDEAS else _CAMEL_CASE.sub(" ", piece) for piece in pieces
    ).lower()
    for phrase, word in PHRASES.items():
        text = re.sub(phrase, word, text)
    return frozenset(idea for word in text.split() for idea in _word_ideas(word))


def _is_symbol(text: str) -> bool:
    return "symbol" in _IDEAS.get(plain_name(text), ())


def _word_ideas(word: str) -> frozenset[str]:
    if word in _IDEAS:
        return _IDEAS[word]
    if (stem := word.rstrip("0123456789")) in _IDEAS:
        return _IDEAS[stem] | {"unknown"}
    joined = word
    for phrase, replacement in PHRASES.items():
        joined = re.sub(phrase.replace(" ?", "").replace(" ", ""), replacement.replace(" ", ""), joined)
    parts = _JOINABLE.findall(joined)
    if "".join(parts) == joined:
        return frozenset(idea for part in parts for idea in _IDEAS[part])
    return frozenset({"unknown", *["flag"] * word.endswith(("qc", "flag", "quality"))})
