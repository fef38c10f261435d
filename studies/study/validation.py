"""Pydantic's errors as messages that name the key and the correction."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from ...models.base import ModelError
from ...reliability.errors import ReliabilityError
from ..errors import InputError, suggest

Model = TypeVar("Model", bound=BaseModel)

MOST_ERRORS_SHOWN = 5
_WANTED = {
    "float_type": "a number",
    "int_type": "a whole number",
    "bool_type": "true or false",
    "string_type": "text in quotes",
    "list_type": "a list",
    "model_type": "a table",
    "dict_type": "a table",
    "finite_number": "a finite number",
}


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place` in front of any bad-input error raised inside, unless it is there already."""
    try:
        yield
    except (InputError, ModelError, ReliabilityError) as error:
        message = str(error)
        if message.startswith((f"{place}:", f"{place}.")):
            raise
        raise type(error)(f"{place}: {message}") from None


def validate(model: type[Model], table: Any, path: str = "") -> Model:
    """`table`, which stands at `path` in the study file, as a `model`."""
    try:
        return model.model_validate(table)
    except ValidationError as error:
        messages: dict[str, str] = {}
        # A misspelt key also leaves its right spelling missing; the first tells the user more.
        for fault in sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden"):
            place = ".".join(filter(None, [path, *_place(fault, table)]))
            messages.setdefault(place, _explain(fault, model))
        shown = [f"{place}: {message}" for place, message in messages.items()][:MOST_ERRORS_SHOWN]
        raise InputError("\n".join(shown)) from None


def _place(fault: Any, table: Any) -> Iterator[str]:
    """The keys down to the fault, with a list's item under its name, and no branch of a union."""
    for part in fault["loc"]:
        if isinstance(table, list) and isinstance(part, int):
            table = table[part] if part < len(table) else None
            name = table.get("name") if isinstance(table, dict) else None
            yield name[:80] if isinstance(name, str) and name else str(part + 1)
        elif isinstance(table, dict) and (part in table or fault["type"] == "missing"):
            table = table.get(part)
            yield str(part)[:80]


def _explain(fault: Any, model: type[BaseModel]) -> str:
    kind, given = fault["type"], repr(fault["input"])[:60]
    if kind == "extra_forbidden":
        return f"unknown key. {suggest(str(fault['loc'][-1]), _keys_at(model, fault['loc'][:-1]))}"
    if kind == "missing":
        return "this key is missing. Add it."
    if kind == "literal_error":
        choices = [choice.strip("' ") for choice in fault["ctx"]["expected"].replace(" or ", ", ").split(",")]
        hint = suggest(str(fault["input"]), choices, listed=True)
        return f"{given} is not one of {', '.join(choices)}. {hint}".strip()
    if kind in _WANTED:
        return f"must be {_WANTED[kind]}, not {given}."
    if kind == "value_error":
        return str(fault["ctx"]["error"])
    return f"{fault['msg'].replace('Input should', 'must')}; it is {given}."


def _keys_at(model: type[BaseModel], location: tuple[Any, ...]) -> list[str]:
    for part in location:
        for name, info in model.model_fields.items():
            if (info.alias or name) == part:
                model = _model_in(info.annotation) or model
                break
    return [info.alias or name for name, info in model.model_fields.items()]


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if not get_args(annotation):
        return annotation if isinstance(annotation, type) and issubclass(annotation, BaseModel) else None
    return next(filter(None, map(_model_in, get_args(annotation))), None)
