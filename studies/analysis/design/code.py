"""A study's code checks against the input that is varied."""

from collections.abc import Iterator, Mapping, Sequence

from ...display.blocks import Quantity, Table
from ..code.code_check import CodeCheck, worst_of
from .variation import Variation

CodePoints = Mapping[float, Sequence[CodeCheck]]
Governing = dict[str, str | None]
END_OF_RANGE: Governing = {"check": None, "criterion": "range"}


def governed_by(name: str, made: CodeCheck | None = None) -> Governing:
    """What sets a design: a check's target, or the rule of the code that `made` comes nearest to breaking."""
    return {"check": name, "criterion": made.criterion if made else "target"}


def governing_text(governing: Governing) -> str:
    rule = governing["criterion"]
    if rule == "range":
        return "the end of the range"
    return f"{governing['check']}, {'its target pf' if rule == 'target' else f'the code on {rule}'}"


def code_tables(variation: Variation, points: CodePoints) -> Iterator[Table]:
    rows = [
        (
            Quantity(value, variation.unit),
            name,
            round(worst.utilisation, 3),
            round(worst.flotation, 3),
            worst.verdict,
        )
        for value, made in points.items()
        for name in dict.fromkeys(each.check for each in made)
        for worst in [worst_of(made, name)]
    ]
    if rows:
        columns = (variation.path, "check", "utilisation", "flotation", "code")
        yield Table("code-curve", "The code check across the range, at its worse load case.", columns, rows)
