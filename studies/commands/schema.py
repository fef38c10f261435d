"""`schema`: the study file's JSON Schema, for editors."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic.json_schema import models_json_schema

from ..checks import registry
from ..display.blocks import ReportSection, Table
from ..display.result import Result
from ..loading.forms import FORMS, form_class
from ..loading.schema import INPUT_MARK, FormulaTable, check_model, study_model

INPUT = {"$ref": "#/$defs/input"}


@dataclass(frozen=True)
class SchemaResult(Result):
    kind = "schema"
    document: dict[str, Any]

    def fields(self) -> dict[str, Any]:
        return self.document

    def to_dict(self) -> dict[str, Any]:
        """The schema alone: `format` means something else to a validator."""
        return self.document

    def sections(self) -> list[ReportSection]:
        rows = list(key_rows(self.document, self.document["$defs"]))
        return [ReportSection("Keys", [Table("schema", "", ("key", "takes", "default", "meaning"), rows)])]


def schema() -> SchemaResult:
    """The JSON Schema of a study file."""
    root, forms = study_model(), [form_class(marker) for marker in FORMS]
    checks = {mode: check for mode in registry.modes() if (check := registry.find_check(mode))}
    modes = {mode: check_model(mode, check) for mode, check in checks.items()}
    models: list[Any] = [root, FormulaTable, *forms, *modes.values()]
    references, generated = models_json_schema([(model, "validation") for model in models])
    ref = {model: reference for (model, _), reference in references.items()}
    definitions = _tidy(generated["$defs"])
    definitions["input"] = {
        "description": "A number in SI, text with a unit, or a table",
        "anyOf": [{"type": "number"}, {"type": "string"}, *(ref[form] for form in forms)],
    }
    for mode, model in modes.items():
        definitions[model.__name__]["description"] = checks[mode].doc
    named = [ref[FormulaTable]]
    named += [
        {"allOf": [ref[model], {"required": ["mode"], "properties": {"mode": {"const": mode}}}]}
        for mode, model in modes.items()
    ]
    top = definitions.pop(root.__name__)
    top["properties"]["checks"] |= {
        "properties": {mode: {"anyOf": [ref[model], *named]} for mode, model in modes.items()},
        "additionalProperties": {"anyOf": named},
    }
    top["properties"]["variables"]["additionalProperties"] = INPUT
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "bedfast study"}
    return SchemaResult({**head, **top, "$defs": definitions})


def _tidy(node: Any) -> Any:
    """Point each physical number at the forms of an input, and drop null, which TOML lacks, and titles."""
    if isinstance(node, list):
        return [_tidy(item) for item in node if item != {"type": "null"}]
    if not isinstance(node, dict):
        return node
    tidied = {key: _tidy(value) for key, value in node.items() if value is not None}
    if isinstance(tidied.get("title"), str):
        del tidied["title"]
    if len(tidied.get("anyOf", ())) == 1:
        tidied = tidied.pop("anyOf")[0] | tidied
    return {**INPUT, **tidied.pop(INPUT_MARK), **tidied} if INPUT_MARK in tidied else tidied


def key_rows(
    table: dict[str, Any], definitions: dict[str, Any], prefix: str = ""
) -> Iterator[tuple[str, str, str, str]]:
    """Each key of a table in the schema: its path, what it takes, its default and its meaning."""
    for name, entry in table.get("properties", {}).items():
        path, member = prefix + name, entry.get("items") or entry.get("additionalProperties")
        inner = _followed(member if isinstance(member, dict) else entry, definitions)
        if "properties" in inner:
            by_name = "name" in inner["properties"] or "items" not in entry
            step = "" if member is None else ".NAME" if by_name else "[]"
            yield from key_rows(inner, definitions, f"{path}{step}.")
        else:
            default = entry.get("default", "")
            written = "" if default in ("", [], {}) else _written(default)
            shown = "required" if name in table.get("required", ()) else written
            yield path, _takes(entry, definitions), shown, entry.get("description", "")


def _followed(entry: dict[str, Any], definitions: dict[str, Any]) -> dict[str, Any]:
    definition: dict[str, Any] = definitions[entry["$ref"].rpartition("/")[2]] if "$ref" in entry else entry
    return definition


def _takes(entry: dict[str, Any], definitions: dict[str, Any]) -> str:
    if entry.get("$ref") == INPUT["$ref"]:
        return ", ".join(filter(None, (entry.get("unit"), entry.get("range"))))
    entry = _followed(entry, definitions)
    if choices := entry.get("enum") or ([entry["const"]] if "const" in entry else None):
        return ", ".join(map(str, choices))
    if "anyOf" in entry:
        return " or ".join(dict.fromkeys(_takes(branch, definitions) for branch in entry["anyOf"]))
    kinds = {
        "boolean": "true or false",
        "string": "text",
        "array": "list",
        "object": "table",
        "integer": "whole number",
    }
    return kinds.get(entry.get("type", ""), "number")


def _written(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_written(item)}" for key, item in value.items() if key != "source")
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:g}" if isinstance(value, float) else str(value)
