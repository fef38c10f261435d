"""All that can be seen of a user's model, and what cannot, so that two models never share their stored runs.

Whatever is not known to be safe counts as unseen. Only the user's own version can then vouch for it.
"""

import dataclasses
import hashlib
import inspect
import sys
import sysconfig
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from numbers import Number
from pathlib import PurePath
from types import CodeType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from .bytecode import foreign_names, imported_modules, names_read, nested_code

# Libraries whose answers follow from their arguments alone, but for the parts in OUTSIDE_WORLD.
MATHEMATICS = ("builtins", "math", "cmath", "numpy", "scipy")
OUTSIDE_WORLD = frozenset({
    "open", "input", "eval", "exec", "getattr", "globals", "vars", "id", "hash", "__import__", "__globals__",
    "load", "loadtxt", "genfromtxt", "fromfile", "fromregex", "memmap", "open_memmap", "npyio", "DataSource",
    "ctypeslib", "f2py", "io", "datasets", "load_npz", "random", "rvs",
})  # fmt: skip
_SCALARS = (bool, int, float, complex, str, bytes, range)
_DATA = (*_SCALARS, tuple, list, dict, set, frozenset, np.ndarray)
_BY_DATACLASS = ("__repr__", "__hash__", "__setattr__", "__delattr__", "__replace__")


class Fingerprint:
    """`parts` is the same in every process. `unseen` names all else that may decide the model's answers.

    `modules` are those of the user's own that it reaches. The text for a function of plain numbers and
    arrays names stored caches, and must stay as it is.
    """

    def __init__(self, model: Any) -> None:
        self.unseen: list[str] = []
        # Holding each object keeps its id from being used again.
        self._met: dict[int, tuple[int, Any]] = {}
        self.modules: set[str] = set()
        try:
            self.parts = self._callable(model)
        except RecursionError:
            self.parts, self.unseen = [], ["data that nests too deeply"]

    def _callable(self, model: Any) -> list[Any]:
        if type(model) is partial:
            return [self._callable(model.func), self._each(model.args), self._named(model.keywords)]
        if not isinstance(model, FunctionType) or _is_installed(model.__code__.co_filename):
            return [self._text(model)]
        # The code is the compiled one: a prompt keeps no source, and two lambdas can share a line of it.
        code = model.__code__
        self._reach(model.__module__)
        self.unseen += [name for name in foreign_names(code, model.__globals__) if name in OUTSIDE_WORLD]
        self.unseen += [name for name in imported_modules(code) if not _is_mathematics(name)]
        scope = dict(model.__globals__)
        for name, cell in zip(code.co_freevars, model.__closure__ or (), strict=True):
            with suppress(ValueError):
                scope[name] = cell.cell_contents
        read = {name: scope[name] for name in names_read(code, scope)}
        return [
            _joined(map(self._code, nested_code(code))),
            self._each(model.__defaults__) if model.__defaults__ else "",
            self._named(model.__kwdefaults__) if model.__kwdefaults__ else "",
            _joined([self._named(read), self._named(vars(model))]),
        ]

    def _reach(self, module: str) -> None:
        if _is_own_module(module) and not module.startswith("bedfast."):
            self.modules.add(module)

    def _code(self, code: CodeType) -> str:
        constants = (
            "" if each is None or isinstance(each, CodeType) else self._text(each) for each in code.co_consts
        )
        names = map(self._each, (code.co_names, code.co_varnames))
        return _joined([repr(code.co_code), *names, _joined(constants)])

    def _each(self, values: Iterable[Any]) -> str:
        return _joined(map(self._text, values))

    def _named(self, values: Mapping[str, Any]) -> str:
        return _joined(
            f"({name!r},{'' if _goes_by_own_name(name, values[name]) else self._text(values[name])})"
            for name in sorted(values)
        )

    def _text(self, value: Any) -> str:
        kind = type(value)
        if value is None or value is Ellipsis or kind in _SCALARS or isinstance(value, np.generic):
            return repr(value)
        if kind is tuple:
            return self._each(value) if value else "empty"
        if kind is np.ndarray and not value.dtype.hasobject:
            return _array(value)
        if id(value) in self._met:
            return f"#{self._met[id(value)][0]}"
        self._met[id(value)] = len(self._met), value
        if kind in _DATA:
            return kind.__name__ + self._contents(value)
        if kind is partial or (kind is FunctionType and not _is_installed(value.__code__.co_filename)):
            return repr(self._callable(value))
        if kind is MethodType:
            return "method" + self._each([value.__func__, value.__self__])
        if kind is property:
            return "property" + self._each([value.fget, value.fset])
        if kind in (staticmethod, classmethod):
            return kind.__name__ + self._text(value.__func__)
        if name := _library_name(value):
            if not _is_mathematics(name):
                self.unseen.append(name)
                self._reach(name)
            return name
        return self._class(value) if isinstance(value, type) and _is_own(value) else self._object(value)

    def _contents(self, value: Any) -> str:
        if isinstance(value, np.ndarray):
            return f"{value.shape}{self._each(value.flat)}" if value.dtype.hasobject else _array(value)
        if isinstance(value, set | frozenset):
            return _joined(sorted(map(self._text, value)))
        if isinstance(value, dict):
            return self._each(value.items())
        if isinstance(value, tuple | list):
            return self._each(value)
        return repr(value) if isinstance(value, Number | str | bytes | PurePath) else ""

    def _class(self, kind: type) -> str:
        self._reach(kind.__module__)
        generated = _BY_DATACLASS if dataclasses.is_dataclass(kind) else ()
        members = {
            name: member
            for name, member in vars(kind).items()
            if not name.startswith("__") or (callable(member) and name not in generated)
        }
        return kind.__name__ + self._each(kind.__bases__) + self._named(members)

    def _object(self, value: Any) -> str:
        kind = type(value)
        # A library's class may keep its state where `vars` does not show it.
        if kind is not SimpleNamespace and not all(map(_is_own, kind.__mro__[:-1] or [kind])):
            self.unseen.append(f"an object of type {kind.__name__}")
        if kind is SimpleNamespace or _is_own(kind):
            known = kind.__name__ if kind is SimpleNamespace else self._text(kind)
            return known + self._contents(value) + self._named(getattr(value, "__dict__", {}))
        wrapped = inspect.getattr_static(value, "__wrapped__", None)
        return kind.__name__ + self._contents(value) + self._text(wrapped)


def _joined(texts: Iterable[str]) -> str:
    return f"({','.join(texts)})"


def _array(array: Any) -> str:
    return f"{array.dtype}{array.shape}{hashlib.sha256(array.tobytes()).hexdigest()}"


def _is_installed(file: str) -> bool:
    return "-packages" in file or file.startswith((sysconfig.get_path("stdlib"), "<frozen"))


def _is_own(kind: type) -> bool:
    """Whether the class is written in Python, and outside any library."""
    return kind.__module__ == "__main__" or _is_own_module(kind.__module__)


def _is_own_module(name: str) -> bool:
    file = getattr(sys.modules.get(name), "__file__", None) or ""
    return file.endswith(".py") and not _is_installed(file)


def _is_mathematics(name: str) -> bool:
    parts = name.split(".")
    return parts[0] in MATHEMATICS and OUTSIDE_WORLD.isdisjoint(parts)


def _library_name(value: Any) -> str:
    """The full name of a module, or of a function or class that a library holds under that name."""
    if isinstance(value, ModuleType):
        return value.__name__
    if not callable(value) or (isinstance(value, type) and _is_own(value)):
        return ""
    name = str(getattr(value, "__name__", ""))
    homes = ["numpy", "scipy.special"] if isinstance(value, np.ufunc) else [getattr(value, "__module__", "")]
    for home in homes:
        module = sys.modules.get(home)
        if isinstance(module, ModuleType) and vars(module).get(name) is value and not _is_own_module(home):
            return f"{home}.{name}"
    return ""


def _goes_by_own_name(name: str, value: Any) -> bool:
    """As after `import numpy as np` or `from math import exp`, where the name says all."""
    full = _library_name(value)
    usual = ("numpy",) if name == "np" else (name, f"math.{name}", f"scipy.{name}")
    return full in usual and _is_mathematics(full)
