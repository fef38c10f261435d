"""What a function's compiled code takes from outside itself."""

import dis
from collections.abc import Mapping, Sequence
from types import CodeType
from typing import Any

_GLOBAL_LOADS = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS")
_ATTRIBUTE_LOADS = ("LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM")
_CLOSURE_LOADS = ("LOAD_DEREF", "LOAD_CLASSDEREF", "LOAD_FROM_DICT_OR_DEREF")


def nested_code(code: CodeType) -> list[CodeType]:
    inner = (each for each in code.co_consts if isinstance(each, CodeType))
    return [code, *(part for each in inner for part in nested_code(each))]


def imported_modules(code: CodeType) -> list[str]:
    return [step.argval for step in _steps(code) if step.opname == "IMPORT_NAME"]


def foreign_names(code: CodeType, scope: Mapping[str, Any]) -> list[str]:
    """The built-in functions that it uses, and the attributes that it takes from any object."""
    return [
        step.argval
        for step in _steps(code)
        if step.opname in _ATTRIBUTE_LOADS or (step.opname in _GLOBAL_LOADS and step.argval not in scope)
    ]


def names_read(code: CodeType, scope: Mapping[str, Any]) -> set[str]:
    """Its globals and its closure, less any log or count that it only adds to."""
    steps = _steps(code)
    return {
        step.argval
        for index, step in enumerate(steps)
        if step.opname in _GLOBAL_LOADS or (step.opname in _CLOSURE_LOADS and step.argval in code.co_freevars)
        if step.argval in scope and not _only_adds(step.argval, scope[step.argval], steps[index + 1 :])
    }


def _steps(code: CodeType) -> list[dis.Instruction]:
    return [step for part in nested_code(code) for step in dis.get_instructions(part)]


def _only_adds(name: str, value: Any, after: Sequence[dis.Instruction]) -> bool:
    """Whether the load before these steps is that of `log.append(...)` or of `count += 1`."""
    if type(value) is list:
        return after[0].opname in _ATTRIBUTE_LOADS and after[0].argval == "append"
    if type(value) is not int or len(after) < 3:
        return False
    constant, operation, store = after[:3]
    return (
        constant.opname in ("LOAD_CONST", "LOAD_SMALL_INT")
        and operation.argrepr == "+="
        and (store.opname in ("STORE_GLOBAL", "STORE_DEREF") and store.argval == name)
    )
