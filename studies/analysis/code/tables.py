"""The code check's tables, as every command shows them."""

from collections.abc import Sequence

from ...display.blocks import Block, Cell, Quantity, Table, Text
from ...study.levels import DEPTH
from .code_check import CodeCheck

SECOND_HAND = (
    "The method's formulas and tables are second-hand, from public implementations of DNV-RP-F109. "
    "Passing here does not show compliance with the standard."
)
SHOWN_INPUTS = (
    "waves.significant_height",
    "waves.peak_period",
    "waves.height",
    "waves.period",
    "waves.from_bearing",
    "current.speed",
    "current.angle",
)


def code_blocks(made: Sequence[CodeCheck], given: str = "") -> list[Block]:
    """Each load case's result, and how the random inputs were taken."""
    if not made:
        return []
    rows = [
        (
            each.check,
            each.case.name,
            _water_depth(each),
            round(each.utilisation, 3),
            round(each.flotation, 3),
            each.verdict,
        )
        for each in made
    ]
    columns = ("check", "load case", "water depth", "utilisation", "flotation", "code")
    caption = f"The code check at the load cases{made[0].scenario.where}{given}."
    return [Table("code-check", caption, columns, rows), basis(made)]


def _water_depth(made: CodeCheck) -> Cell:
    """That which the check used. With tide or surge it need not be the chart depth that labels a section."""
    return Quantity(made.inputs[DEPTH], "m") if DEPTH in made.inputs else None


def basis(made: Sequence[CodeCheck]) -> Text:
    taken = {
        "Taken at their worst": [path for each in made for path in each.at_worst],
        "Held at their medians": [path for each in made for path in each.at_medians],
    }
    listed = [f"{how}: {', '.join(dict.fromkeys(paths))}." for how, paths in taken.items() if paths]
    second_hand = any(each.bound.spec.mode in ("f109", "generalised") for each in made)
    return Text(" ".join([*listed, *[SECOND_HAND] * second_hand]))


def steps(made: Sequence[CodeCheck]) -> list[Table]:
    names = dict.fromkeys(each.check for each in made)
    return [_steps(name, [each for each in made if each.check == name]) for name in names]


def _steps(name: str, made: Sequence[CodeCheck]) -> Table:
    inputs = made[0].bound.study.inputs
    rows: list[Sequence[Cell]] = [
        (path, *(Quantity(each.inputs[path], inputs[path].unit) for each in made))
        for path in dict.fromkeys((*SHOWN_INPUTS, *made[0].at_worst))
        if path in made[0].inputs
    ]
    rows += [
        (key.replace("_", " "), *(Quantity(*each.details[key]) for each in made)) for key in made[0].details
    ]
    columns = ("quantity", *(each.case.name for each in made))
    return Table(f"code-steps-{name}", f"Steps of {name} at the load cases", columns, rows)


def code_fields(made: Sequence[CodeCheck]) -> dict[str, object]:
    return {"code_checks": [each.to_dict() for each in made]} if made else {}
