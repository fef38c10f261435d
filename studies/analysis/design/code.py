"""A study's code checks against the input that is varied."""

from collections.abc import Iterator

from ...display.blocks import Quantity, Table
from ..code.code_check import CodeCheck, worst_by_check
from .curve import Curve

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


def code_tables(curve: Curve) -> Iterator[Table]:
    variation, rows = curve.variation, []
    for value, point in curve.points.items():
        for name, worst in worst_by_check(point.code_checks).items():
            ratios = round(worst.utilisation, 3), round(worst.flotation, 3)
            rows.append((Quantity(value, variation.unit), name, *ratios, worst.verdict))
    if rows:
        columns = (variation.path, "check", "utilisation", "flotation", "code")
        yield Table("code-curve", "The code check across the range, at its worse load case.", columns, rows)
