"""Writes the manual's generated pages. Run it as `make docs`."""

import warnings
from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path

import bedfast
from bedfast.studies.checks.registry import BUILT_IN
from bedfast.studies.commands.schema import key_rows
from bedfast.studies.display.cells import number
from bedfast.studies.loading.forms import FORMS, form_class
from bedfast.studies.loading.schema import check_model
from tests.published import subjects

DOCS = Path(__file__).parents[1] / "docs"
KEY_COLUMNS = ("Key", "Takes", "Default", "Meaning")
COMMON_CHECK_KEYS = ("target", "lifetime_target", "mode")


def table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [columns, ["---"] * len(columns), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def key_table(rows: Iterable[Sequence[str]]) -> str:
    return table(KEY_COLUMNS, [(f"`{path}`", *rest) for path, *rest in rows])


def reference_page() -> str:
    schema = bedfast.schema().to_dict()
    definitions = schema["$defs"]
    parts = [
        "# Study file reference",
        "Generated from `bedfast schema` by `make docs`. [The study file](study-file.md) explains how to "
        "write one. A key with a unit or a range is a physical number, and takes any "
        "[form of an input](#forms-of-an-input).",
    ]
    rows = list(key_rows(schema, definitions))
    parts += ["## Top level", key_table(row for row in rows if "." not in row[0])]
    for name, members in groupby((row for row in rows if "." in row[0]), lambda row: row[0].split(".")[0]):
        parts += [f"## {name}", key_table(members)]
    common = (
        row
        for row in key_rows(definitions[check_model("sliding", BUILT_IN["sliding"]).__name__], definitions)
    )
    formula = (row for row in key_rows(definitions["FormulaTable"], definitions) if row[0] == "margin")
    parts += ["## Checks", "Each `[checks.NAME]` table takes these.", key_table([*common, *formula])]
    for mode, check in BUILT_IN.items():
        unit = f" The margin is in {check.unit}." if check.unit else ""
        parts += [f"### {mode}", f"{check.doc.rstrip('.')}.{unit}"]
        own = key_rows(definitions[check_model(mode, check).__name__], definitions)
        if listed := [row for row in own if row[0] not in COMMON_CHECK_KEYS]:
            parts.append(key_table(listed))
    parts.append("## Forms of an input")
    for marker in FORMS:
        form = definitions[form_class(marker).__name__]
        parts += [
            f"### {marker}",
            form["description"].split("\n\n")[0],
            key_table(key_rows(form, definitions)),
        ]
    return "\n\n".join(parts) + "\n"


def validation_page() -> str:
    parts = [
        "# Validation",
        "Published and independently computed values beside bedfast's. Every row but the stored results is "
        "a test, and `make docs` writes this page from those tests. The code in `tests/independent/` imports "
        "nothing of bedfast. A row marked **disagrees** is outside what is allowed, and its test only holds "
        "it where it is. Errata are places where a source is wrong; bedfast builds the corrected form.",
    ]
    for subject in subjects():
        rows = [
            (
                row.quantity,
                row.source,
                number(row.published, 7),
                number(row.ours, 7 if row.tolerance < 1e-4 * abs(row.published) else 5),
                number(row.tolerance, 2) + ("" if row.agrees else ": **disagrees**"),
            )
            for row in subject.comparisons()
        ]
        parts.append(f"## {subject.TITLE}")
        if hasattr(subject, "NOTE"):
            parts.append(subject.NOTE)
        parts.append(table(("Quantity", "Source", "Value", "bedfast", "Allowed"), rows))
        if subject.ERRATA:
            parts += ["Errata:", "\n".join(f"- {erratum}" for erratum in subject.ERRATA)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    warnings.simplefilter("ignore", bedfast.BedfastWarning)
    (DOCS / "reference.md").write_text(reference_page(), encoding="utf-8")
    (DOCS / "validation.md").write_text(validation_page(), encoding="utf-8")
