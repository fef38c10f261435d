"""A study's code checks against the input that is varied."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...reliability.curves.crossings import Excess
from ..display.blocks import Quantity, Table
from ..seabed.code_check import CodeCheck, code_checks, code_names, worst_of
from ..seabed.load_cases import shapes_load_cases
from ..study.inputs import Fixed
from ..study.load import load
from ..study.study import Study
from ..study.validation import at
from .variation import Variation

CodePoints = Mapping[float, Sequence[CodeCheck]]
Governing = Mapping[str, str | None]
END_OF_RANGE: Governing = {"check": None, "criterion": "range"}
# The search's tolerance is then 0.005% of the utilisation.
_SCALE = 10.0


class CodeSeries:
    """For a study with no route. Each value is checked once."""

    def __init__(self, study: Study, variation: Variation) -> None:
        self.study, self.variation, self.names = study, variation, code_names(study)
        self._made: dict[float, list[CodeCheck]] = {}
        path = variation.path
        self._same_cases = isinstance(study.inputs.get(path), Fixed) and not shapes_load_cases(study, path)

    def at(self, value: float) -> list[CodeCheck]:
        if value not in self._made:
            with at(f"with {self.variation.path} at {self.variation.text(value)}"):
                self._made[value] = self._checked(value) if self.names else []
        return self._made[value]

    def excess(self, value: float, name: str | None = None) -> Excess:
        """Above 0 where the check, or any, fails. It has no sampling error."""
        size = float(_SCALE * np.log(np.clip(worst_of(self.at(value), name).severity, 0.3, 3.0)))
        return Excess(size, size, size)

    def _checked(self, value: float) -> list[CodeCheck]:
        study, path = self.study, self.variation.path
        if not (self._same_cases and self._made):
            return code_checks(load(study, {path: value}))
        cases = {each.case.name: each.case for each in next(iter(self._made.values()))}
        return code_checks(study, [replace(c, values={**c.values, path: value}) for c in cases.values()])


def governed_by(name: str, made: CodeCheck | None = None) -> Governing:
    """What sets a design: a check's target, or the rule of the code that `made` comes nearest to breaking."""
    return {"check": name, "criterion": made.criterion if made else "target"}


def governing_text(governing: Governing) -> str:
    rule = governing["criterion"]
    if rule == "range":
        return "the end of the range"
    return f"{governing['check']}, {'its target pf' if rule == 'target' else f'the code on {rule}'}"


def code_fields(made: Sequence[CodeCheck]) -> dict[str, object]:
    return {"code_checks": [each.to_dict() for each in made]} if made else {}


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
