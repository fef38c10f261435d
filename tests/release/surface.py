"""All that a user's script or study can rely on, as statements that a later release must still make."""

import inspect
import json
import re
from functools import reduce
from importlib import import_module
from typing import Unpack, get_args, get_origin

import typer

import bedfast
from bedfast.studies.cli import app

PACKAGES = (bedfast, bedfast.extend, bedfast.reliability)
# The manual shows these, besides the packages' `__all__`.
DOCUMENTED = (
    "bedfast.models.base:GRAVITY",
    "bedfast.studies.checks.check:Balance",
    "bedfast.studies.checks.check:Check",
    "bedfast.studies.checks.shared.pipe:water_density",
    "bedfast.studies.study.keys:Number",
    "bedfast.reliability:Surrogate.fit",
    "bedfast.reliability:Surrogate.failure_probability",
)


def python_names():
    exported = [f"{each.__name__}:{name}" for each in PACKAGES for name in each.__all__]
    for name in (*exported, *DOCUMENTED):
        module, path = name.split(":")
        found = reduce(getattr, path.split("."), import_module(module))
        yield name
        if inspect.isclass(found):
            members = {*vars(found), *getattr(found, "__dataclass_fields__", ())}
            yield from (f"{name} has {member}" for member in members if not member.startswith("_"))
            if issubclass(found, Exception):
                yield from (f"{name} is a {base.__name__}" for base in found.__mro__[1:-2])
                continue
        if callable(found):
            yield from _arguments(name, inspect.signature(found).parameters.values())


def _arguments(name, parameters):
    for place, each in enumerate(parameters):
        if get_origin(each.annotation) is Unpack:
            yield from (f"{name} takes {keyword}" for keyword in get_args(each.annotation)[0].__annotations__)
        elif each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL):
            yield f"{name} takes {each.name}"
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.VAR_POSITIONAL):
            yield f"{name} takes {each.name} in place {place}"
        if each.default is not each.empty:
            yield f"{name} can do without {each.name}"
    named = [each for each in parameters if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)]
    needed = sum(each.default is each.empty for each in named)
    yield from (f"{name} needs no more than {count}" for count in range(needed, min(len(named), 3) + 1))


def flags():
    root = typer.main.get_command(app)
    for name, command in {"": root, **root.commands}.items():
        for each in command.params:
            for spelling in (*each.opts, *each.secondary_opts):
                values = 0 if getattr(each, "is_flag", False) else each.nargs
                yield f"bedfast {name} {spelling}: {values} values"
                if each.multiple:
                    yield f"bedfast {name} {spelling}: repeats"
                if not each.required:
                    yield f"bedfast {name} {spelling}: optional"


def study_keys():
    schema = bedfast.schema().to_dict()
    definitions = schema["$defs"]

    def walk(node, path):
        if "$ref" in node:
            name = node["$ref"].rpartition("/")[2]
            if name == "input" or name in path.split("."):
                yield f"{path} takes {'an input' if name == 'input' else 'itself'}"
            else:
                yield from walk(definitions[name], path)
        for choice in node.get("enum", [node["const"]] if "const" in node else []):
            yield f"{path} = {choice}"
        for key, child in node.get("properties", {}).items():
            yield f"{path}.{key}"
            yield from walk(child, f"{path}.{key}")
        for child in (node.get("additionalProperties"), node.get("items")):
            if isinstance(child, dict):
                yield from walk(child, f"{path}.*")
        for child in (*node.get("anyOf", ()), *node.get("oneOf", ())):
            yield from walk(child, path)
        if parts := node.get("allOf"):
            mode = parts[-1].get("properties", {}).get("mode", {}).get("const")
            for child in parts:
                yield from walk(child, f"{path}[{mode}]" if mode else path)

    # A check of any name may take any mode, so one statement serves all the names.
    yield from (re.sub(r"checks\.\w+\[", "checks.*[", line) for line in walk(schema, "study"))
    yield from walk(definitions["input"], "input")


def json_fields(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from json_fields(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from json_fields(item, f"{path}[]")


def written(folder):
    """The files of an `--out` folder, and the fields of its JSON."""
    for path in sorted(folder.iterdir()):
        if path.suffix in (".json", ".csv", ".html", ".toml") and not path.name.startswith("."):
            yield path.name
        if path.suffix == ".json" and not path.name.startswith("."):
            result = json.loads(path.read_text(encoding="utf-8"))
            yield f"{path.name} is {result['format']} {result['version']}"
            yield from json_fields(result, path.name)


INTERFACES = {"python": python_names, "flags": flags, "study-keys": study_keys}
