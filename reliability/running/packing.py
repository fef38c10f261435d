"""Results as plain JSON values and back, bit for bit. Unpacking builds only the classes marked `storable`."""

import base64
from collections.abc import Callable
from dataclasses import fields
from typing import Any, TypeVar

import numpy as np

from ..estimate import Estimate
from ..search.guidance import Guidance, Probit
from ..search.regions import Region, Shape

Class = TypeVar("Class", bound=type)

_CLASSES: dict[str, Any] = {}
_TAGS: dict[type, str] = {}


class NotStorable(TypeError):
    """A value that a checkpoint cannot hold. Its stage is run again on resuming."""


def storable(tag: str) -> Callable[[Class], Class]:
    """Let checkpoints hold a dataclass under `tag`, which with its fields' names is part of their format."""

    def register(cls: Class) -> Class:
        _CLASSES[tag], _TAGS[cls] = cls, tag
        return cls

    return register


storable("estimate")(Estimate)
storable("guidance")(Guidance)
storable("probit")(Probit)
storable("region")(Region)
storable("shape")(Shape)


def pack(value: Any, *, rounded: bool = False) -> Any:
    """`rounded` drops the last digits, which can differ between processors."""
    if isinstance(value, np.generic):
        value = value.item()
    kind = type(value)
    if kind is float and rounded:
        return f"{value:.5e}"
    if value is None or kind in (bool, int, float, str):
        return value
    if kind in (list, tuple):
        return ["list" if kind is list else "tuple", [pack(item, rounded=rounded) for item in value]]
    if kind is dict:
        return ["dict", [[pack(key), pack(item, rounded=rounded)] for key, item in value.items()]]
    if kind is np.ndarray and value.dtype.kind in "biuf":
        if rounded:
            # Among thousands of numbers, one would sooner or later round the other way.
            return [list(value.shape), pack(value.reshape(-1)[:64].tolist(), rounded=True)]
        # The order in memory decides the order of a sum, and so its last digit.
        by_column = value.flags.f_contiguous and not value.flags.c_contiguous
        data = base64.b64encode((value.T if by_column else value).tobytes()).decode()
        return ["array", [value.dtype.str, list(value.shape), "F" if by_column else "C", data]]
    if kind in _TAGS:
        content = {field.name: pack(getattr(value, field.name), rounded=rounded) for field in fields(value)}
        return [_TAGS[kind], content]
    raise NotStorable(kind.__name__)


def unpack(packed: Any) -> Any:
    if not isinstance(packed, list):
        return packed
    tag, content = packed
    if tag == "list":
        return [unpack(item) for item in content]
    if tag == "tuple":
        return tuple(unpack(item) for item in content)
    if tag == "dict":
        return {unpack(key): unpack(item) for key, item in content}
    if tag == "array":
        dtype, shape, order, data = content
        return np.frombuffer(bytearray(base64.b64decode(data)), dtype).reshape(shape, order=order)
    return _CLASSES[tag](**{name: unpack(item) for name, item in content.items()})
